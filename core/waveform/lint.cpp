#include "core/waveform/lint.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include <fmt/format.h>

#include "core/waveform/drive.hpp"
#include "core/waveform/frame_rate.hpp"
#include "core/waveform/image.hpp"
#include "core/waveform/lut.hpp"
#include "core/waveform/remarks.hpp"
#include "core/waveform/voltages.hpp"

namespace epd {
namespace {

using Warnings = std::vector<std::string>;

/// The controllers' own operating range. Beyond it, only a gap between two sets is worth a warning.
constexpr TemperatureRange operating_range{{-40 * 16}, {85 * 16}};
/// Of all the drive that a pixel gets, the share that may be left uncancelled.
constexpr double tolerated_imbalance = 0.05;

bool any_row_uses(const Lut& lut, Level level) {
    for (std::size_t row = 0; row < lut.rows.size(); ++row) {
        if (lut.uses(row, level)) {
            return true;
        }
    }
    return false;
}

void check_voltages(const Chip& chip, ByteView set, const Lut& lut, Warnings& warnings) {
    const DriveRegisters registers = drive_registers_of(chip, set);
    for (const Rail& rail : rails_of(chip)) {
        const auto found = registers.find(rail.op);
        if (found == registers.end() || rail.volts(rail.code_in(found->second))) {
            continue;
        }
        const std::uint8_t code = rail.code_in(found->second);
        if (rail.op == Op::write_vcom && code == 0) {
            warnings.emplace_back(
                "VCOM is left at 00, and loading the set from OTP puts that in place of the "
                "module's own VCOM");
        } else {
            const bool idle = rail.key == "vsh2" && !any_row_uses(lut, Level::vsh2);
            warnings.push_back(fmt::format("{} code 0x{:02X} is outside the voltage table{}", rail.title,
                                           code, idle ? ", though no phase uses it" : ""));
        }
    }
    const auto vsh1 = level_volts(chip, set, Level::vsh1);
    const auto vsh2 = level_volts(chip, set, Level::vsh2);
    if (vsh1 && vsh2 && *vsh1 < *vsh2) {
        warnings.push_back(fmt::format("VSH1 ({}) is below VSH2 ({})", to_string(*vsh1), to_string(*vsh2)));
    }
}

void check_codes(const Chip& chip, ByteView set, const Lut& lut, Warnings& warnings) {
    if (lut.vcom_row ? lut.uses(*lut.vcom_row, Level::vsh2) : any_row_uses(lut, Level::vsh2)) {
        warnings.push_back(fmt::format("a phase has level 11, which {} does not define{}", chip.title,
                                       lut.vcom_row ? " for VCOM" : ""));
    }
    if (chip.waveform.frame_rate == FrameRate::lut_code) {
        if (const int code = lut.groups.empty() ? 1 : lut.groups.front().rate_code.value_or(0);
            !coded_rate_hz(chip, code)) {
            warnings.push_back(fmt::format("frame-rate code {} is not in the datasheet's table", code));
        }
    } else if (std::ranges::any_of(lut.groups,
                                   [](const Group& group) { return group.rate_code > max_rate_code; })) {
        warnings.push_back(fmt::format("a frame-rate code is above {}", max_rate_code));
    }
    const DriveRegisters registers = drive_registers_of(chip, set);
    if (registers.contains(Op::line_width)) {
        const FrameTiming timing{registers.at(Op::dummy_lines).front(), registers.at(Op::line_width).front()};
        if (!frame_rate_hz(chip, chip.gates, timing)) {
            warnings.push_back(
                fmt::format("the datasheet gives no frame rate for 0x3A={:02X} with 0x3B={:02X}",
                            timing.dummy_lines, timing.line_width));
        }
    }
}

/// Voltage across a pixel times how long it stands, with and without its sign.
struct Charge {
    double net = 0;
    double total = 0;
};

using LevelVolts = std::array<std::optional<Millivolts>, 5>;

std::optional<Charge> charge_of(const Lut& lut, const std::vector<std::size_t>& rows,
                                const LevelVolts& volts) {
    Charge charge;
    for (const Group& group : lut.groups) {
        for (const Phase& phase : group.phases) {
            const double time =
                1.0 * phase.frames * phase.runs * group.runs / std::max(group.rate_code.value_or(1), 1);
            const auto common = volts.at(
                static_cast<std::size_t>(lut.vcom_row ? phase.levels.at(*lut.vcom_row) : Level::vss));
            for (const std::size_t row : rows) {
                const auto source = volts.at(static_cast<std::size_t>(phase.levels.at(row)));
                if (!source || !common) {
                    return std::nullopt;
                }
                charge.net += (source->volts() - common->volts()) * time;
                charge.total += std::abs(source->volts() - common->volts()) * time;
            }
        }
    }
    return charge;
}

void check_balance(const Chip& chip, ByteView set, const Lut& lut, Warnings& warnings) {
    LevelVolts volts;
    for (std::size_t level = 0; level < volts.size(); ++level) {
        volts.at(level) = level_volts(chip, set, static_cast<Level>(level));
    }
    // A change of colour is meant to leave charge behind; the change back must take it away.
    using Cycles = std::vector<std::vector<std::size_t>>;
    const std::size_t first = lut.vcom_row == 0U ? 1 : 0;
    Cycles cycles;
    for (std::size_t row = first; row < lut.rows.size() && row != lut.vcom_row; ++row) {
        if (lut.rows_are_transitions && row == first + 2) {
            cycles.back().push_back(row);
        } else {
            cycles.push_back({row});
        }
    }
    std::vector<std::string> parts;
    for (const std::vector<std::size_t>& rows : cycles) {
        const auto charge = charge_of(lut, rows, volts);
        if (charge && std::abs(charge->net) > tolerated_imbalance * charge->total) {
            parts.push_back(fmt::format("{:+.0f}% in {}{}", 100 * charge->net / charge->total,
                                        lut.rows[rows.front()], rows.size() > 1 ? " and back" : ""));
        }
    }
    if (!parts.empty()) {
        warnings.push_back(fmt::format("DC imbalance of {}", fmt::join(parts, ", ")));
    }
}

std::string why_never_selected(const std::optional<TemperatureRange>& range, bool modes_unknown) {
    if (range && range->empty()) {
        return "never selected, because its range holds no temperature";
    }
    if (!range) {
        return "never selected, because the other sets cover every temperature";
    }
    return fmt::format("never selected, because later sets cover its whole range{}",
                       modes_unknown ? " (unless it has another display mode than they)" : "");
}

/// Makers often leave the ends of the range to the full refresh, so in mode 2 only a gap between sets counts.
void check_coverage(const std::vector<CoverageSpan>& coverage, DisplayMode mode, Warnings& warnings) {
    const bool full = mode == DisplayMode::full;
    for (const CoverageSpan& span : coverage) {
        const bool between_sets = &span != &coverage.front() && &span != &coverage.back();
        const bool in_operation =
            span.range.up_to > operating_range.above && span.range.above < operating_range.up_to;
        if (!span.set && (between_sets || (full && in_operation))) {
            warnings.push_back(
                fmt::format("coverage gap: no {} applies {}, so {} there",
                            full ? "set" : "display mode 2 set", to_string(span.range),
                            full ? "the panel does not update" : "a partial refresh does nothing"));
        }
    }
}

}  // namespace

std::vector<std::string> lint_set(const Chip& chip, ByteView set, std::optional<DisplayMode> mode) {
    const Lut lut = decode_lut(chip, set, mode);
    Warnings warnings;
    if (lut.groups.empty()) {
        warnings.emplace_back("no phase has any frames, so the panel does not change");
    }
    if (!is_blank(set)) {
        check_voltages(chip, set, lut, warnings);
        check_codes(chip, set, lut, warnings);
        check_balance(chip, set, lut, warnings);
    }
    return warnings;
}

std::vector<std::string> lint_image(const Chip& chip, ByteView image, const DisplayModes& modes) {
    if (is_blank(image)) {
        return {"the image is blank"};
    }
    const SetBits used = bits_in_use(chip, image);
    SetBits selected = 0;
    Warnings gaps;
    for (const DisplayMode mode : {DisplayMode::full, DisplayMode::partial}) {
        const auto coverage = coverage_of(chip, image, sets_serving(chip, image, modes, mode));
        for (const CoverageSpan& span : coverage) {
            selected |= span.set ? bit_of_set(*span.set) : 0;
        }
        if (mode == DisplayMode::full || modes.has_both_among(used)) {
            check_coverage(coverage, mode, gaps);
        }
    }

    const bool modes_unknown = chip.has(Feature::display_modes) && !modes.mode_2_sets;
    SetRemarks remarks;
    for (const std::size_t set : sets_in(used | selected)) {
        remarks.add(set, lint_set(chip, set_of(chip, image, set), modes.mode_of(set)));
        if ((selected & bit_of_set(set)) == 0) {
            remarks.add(set, {why_never_selected(range_of(chip, image, set), modes_unknown)});
        }
    }
    Warnings warnings = remarks.lines();
    warnings.insert(warnings.end(), gaps.begin(), gaps.end());
    if (auto unknown = unknown_modes_warning(chip, image, modes)) {
        warnings.push_back(std::move(*unknown));
    }
    return warnings;
}

std::vector<std::string> lint_layouts(const Chip& chip, ByteView image, SetBits mode_2_sets) {
    Warnings warnings;
    for (const bool marked : {false, true}) {
        SetBits wrong = 0;
        for (const std::size_t set :
             sets_in(bits_in_use(chip, image) & (marked ? mode_2_sets : ~mode_2_sets))) {
            const auto likely = likely_mode(chip, set_of(chip, image, set));
            wrong |= likely == (marked ? DisplayMode::full : DisplayMode::partial) ? bit_of_set(set) : 0;
        }
        if (const bool one = std::has_single_bit(wrong); wrong != 0) {
            warnings.push_back(
                fmt::format("{} {} laid out for display mode {}, and the chip will run {} in mode {}",
                            name_sets(wrong), one ? "looks" : "look", marked ? 1 : 2, one ? "it" : "them",
                            marked ? "2" : "1 unless marked with mode = 2 or --mode2-sets"));
        }
    }
    return warnings;
}

}  // namespace epd
