#include "core/waveform/manifest.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "core/waveform/analysis.hpp"

namespace epd {
namespace {

std::string range_keys(const Chip& chip, TemperatureRange range) {
    if (range.empty()) {
        return fmt::format("range_bytes = \"{}\"  # {}, which no temperature is\n",
                           to_hex(encode_range(chip, range), " "), to_string(range));
    }
    return fmt::format("above_c = {}\nup_to_c = {}\n", range.above.celsius(), range.up_to.celsius());
}

std::string ping_pong_key(PingPong modes) {
    if (modes == PingPong::mode2 || modes == PingPong::none) {
        return fmt::format("ping_pong = {}\n", modes == PingPong::mode2);
    }
    return fmt::format("ping_pong = \"{}\"\n", to_string(modes));
}

std::string commented_bytes(const Chip& chip, const SetAnalysis& set) {
    std::vector<SetPart> parts = parts_of_set(chip, set.lut.mode);
    std::vector<std::string> settings;
    settings.reserve(set.settings.size());
    for (const DriveSetting& setting : set.settings) {
        settings.push_back(fmt::format("{} {}", setting.key, setting.text));
    }
    parts.back().label += fmt::format(": {}", fmt::join(settings, ", "));

    const std::size_t width = 3 * std::ranges::max(parts, {}, &SetPart::size).size;
    std::string text;
    ByteView rest = set.bytes;
    for (const SetPart& part : parts) {
        text += fmt::format("{:<{}} # {}\n", to_hex(rest.first(part.size), " "), width, part.label);
        rest = rest.subspan(part.size);
    }
    return text;
}

}  // namespace

std::string to_manifest(const Chip& chip, const Waveform& waveform, const Scan& scan) {
    std::vector<SetAnalysis> sets = analyse(chip, waveform, scan).sets;
    if (sets.empty()) {
        // A bank needs a set, and a blank one with a blank range burns nothing.
        sets = analyse(chip, {Waveform::Kind::set, Bytes(chip.waveform.set_size)}).sets;
        sets.front().range = range_of(chip, waveform.bytes, 0);
    } else if (waveform.kind == Waveform::Kind::set && !chip.waveform.has_default_set()) {
        sets.front().range = TemperatureRange{Temperature::lowest(), chip.hottest()};
    }

    std::string text = fmt::format("format = 1\nchip = \"{}\"\n", chip.name);
    const DisplayModes modes = chip.has(Feature::display_modes) ? waveform.modes : DisplayModes{};
    if (modes.ping_pong) {
        text += ping_pong_key(*modes.ping_pong);
    }
    std::size_t next_index = 0;
    for (const SetAnalysis& set : sets) {
        text += "\n[[set]]\n";
        if (set.index != next_index) {
            text += fmt::format("index = {}\n", set.index);
        }
        if (const auto mode = modes.mode_of(set.index)) {
            text += fmt::format("mode = {}\n", mode == DisplayMode::full ? 1 : 2);
        }
        if (set.range) {
            text += range_keys(chip, *set.range);
        }
        text += fmt::format("bytes = \"\"\"\n{}\"\"\"\n", commented_bytes(chip, set));
        next_index = set.index + 1;
    }
    return text;
}

}  // namespace epd
