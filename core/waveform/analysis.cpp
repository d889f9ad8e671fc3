#include "core/waveform/analysis.hpp"

#include <fmt/core.h>

#include "core/waveform/frame_rate.hpp"
#include "core/waveform/lint.hpp"

namespace epd {
namespace {

/// `registers` are those that the set carries.
std::optional<double> rate_of(const Chip& chip, DriveRegisters registers, const Group& group,
                              const Scan& scan) {
    if (group.rate_code) {
        return coded_rate_hz(chip, *group.rate_code);
    }
    registers.insert(scan.drive.begin(), scan.drive.end());
    registers.merge(default_drive_registers(chip));
    return frame_rate_hz(chip, scan.gates > 0 ? scan.gates : chip.gates,
                         {registers.at(Op::dummy_lines).front(), registers.at(Op::line_width).front()});
}

std::optional<RefreshTime> refresh_time(const Chip& chip, ByteView set, const Lut& lut, const Scan& scan) {
    RefreshTime time;
    for (const Group& group : lut.longest_row()) {
        const auto rate = rate_of(chip, drive_registers_of(chip, set), group, scan);
        if (!rate) {
            return std::nullopt;
        }
        time.seconds += static_cast<double>(group.frames()) / *rate;
        time.estimated = chip.waveform.frame_rate == FrameRate::group_codes;
    }
    if (lut.groups.empty()) {
        return std::nullopt;
    }
    time.frame_rate_hz = static_cast<double>(lut.frames()) / time.seconds;
    return time;
}

SetAnalysis analyse_set(const Chip& chip, const Waveform& waveform, std::size_t index, const Scan& scan) {
    const ByteView set = set_of(chip, waveform.bytes, index);
    SetAnalysis analysis{.index = index,
                         .mode = waveform.modes.mode_of(index),
                         .bytes = to_bytes(set),
                         .lut = decode_lut(chip, set, waveform.modes.mode_of(index)),
                         .settings = settings_of(chip, drive_registers_of(chip, set))};
    if (!analysis.mode) {
        analysis.mode = analysis.lut.mode;
    }
    if (waveform.kind == Waveform::Kind::image) {
        analysis.range = range_of(chip, waveform.bytes, index);
    }
    analysis.refresh = refresh_time(chip, set, analysis.lut, scan);
    return analysis;
}

void compare_sets(const SetAnalysis& found, const SetAnalysis& expected, std::vector<std::string>& lines) {
    const auto check = [&](std::string_view what, const std::string& is, const std::string& should_be) {
        if (is != should_be) {
            lines.push_back(fmt::format("set {}: {} is {}, expected {}", found.index, what, is, should_be));
        }
    };
    if (is_blank(found.bytes) != is_blank(expected.bytes)) {
        lines.push_back(
            fmt::format("set {}: {}", found.index,
                        is_blank(found.bytes) ? "blank, expected a waveform" : "a waveform, expected blank"));
        return;
    }
    if (found.range && expected.range) {
        check("the range", to_string(*found.range), to_string(*expected.range));
    }
    for (std::size_t i = 0; i < found.settings.size(); ++i) {
        check(found.settings[i].key, found.settings[i].text, expected.settings[i].text);
    }
    check("the number of frames", std::to_string(found.lut.frames()), std::to_string(expected.lut.frames()));
}

}  // namespace

Analysis analyse(const Chip& chip, const Waveform& waveform, const Scan& scan) {
    if (waveform.kind == Waveform::Kind::set) {
        return {&chip, {analyse_set(chip, waveform, 0, scan)}};
    }
    const SetBits full = sets_serving(chip, waveform.bytes, waveform.modes, DisplayMode::full);
    const SetBits partial = sets_serving(chip, waveform.bytes, waveform.modes, DisplayMode::partial);
    Analysis analysis{&chip, {}, coverage_of(chip, waveform.bytes, full)};
    if (partial != full) {
        analysis.mode_2_coverage = coverage_of(chip, waveform.bytes, partial);
    }
    for (const std::size_t index : sets_in_use(chip, waveform.bytes)) {
        analysis.sets.push_back(analyse_set(chip, waveform, index, scan));
    }
    return analysis;
}

double lut_seconds(const Chip& chip, ByteView lut, const Scan& scan) {
    constexpr double usual_hz = 50;
    double seconds = 0;
    for (const Group& group :
         decode_lut(chip, lut, DisplayModes{scan.mode_2_sets}.mode_of(0)).longest_row()) {
        seconds += static_cast<double>(group.frames()) / rate_of(chip, {}, group, scan).value_or(usual_hz);
    }
    return seconds;
}

std::vector<std::string> lint(const Chip& chip, const Waveform& waveform) {
    return waveform.kind == Waveform::Kind::set ? lint_set(chip, waveform.bytes, waveform.modes.mode_of(0))
                                                : lint_image(chip, waveform.bytes, waveform.modes);
}

std::string to_string(const std::optional<RefreshTime>& refresh) {
    if (!refresh) {
        return "unknown";
    }
    return fmt::format("{}{:.2f} s at {:.3g} Hz", refresh->estimated ? "about " : "", refresh->seconds,
                       refresh->frame_rate_hz);
}

std::vector<std::string> compare(const Chip& chip, const Waveform& found, const Waveform& expected) {
    std::vector<std::string> lines =
        mode_differences(found.modes, expected.modes, bits_in_use(chip, expected));
    if (found.kind == expected.kind) {
        const std::size_t sets = found.kind == Waveform::Kind::set ? 1 : chip.waveform.sets;
        for (std::size_t index = 0; index < sets; ++index) {
            compare_sets(analyse_set(chip, found, index, {}), analyse_set(chip, expected, index, {}), lines);
        }
    }
    for (std::string& line : describe_differences(chip, found.bytes, expected.bytes)) {
        lines.push_back(std::move(line));
    }
    return lines;
}

}  // namespace epd
