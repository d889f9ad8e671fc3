#include "core/waveform/modes.hpp"

#include <bit>

#include <fmt/format.h>

#include "core/base/error.hpp"
#include "core/text/names.hpp"

namespace epd {
namespace {

constexpr std::array<std::string_view, 4> every_ping_pong_name{"mode1", "mode2", "both", "none"};

/// `sets_in_doubt` at every temperature. Ranges that overlap share the upper end of one of them.
SetBits sets_ever_in_doubt(const Chip& chip, ByteView image, const DisplayModes& modes) {
    SetBits sets = 0;
    for (const TemperatureRange& range : ranges_of(chip, image)) {
        sets |= sets_in_doubt(chip, image, modes, range.up_to);
    }
    return sets;
}

}  // namespace

std::string_view to_string(PingPong modes) {
    return every_ping_pong_name.at(static_cast<std::size_t>(modes));
}

PingPong parse_ping_pong(const Chip& chip, std::string_view text) {
    const PingPong modes = text == "true" ? PingPong::mode2
                           : text == "false"
                               ? PingPong::none
                               : static_cast<PingPong>(choose("value", text, every_ping_pong_name));
    static_cast<void>(ping_pong_mask(chip, modes));
    return modes;
}

std::uint8_t ping_pong_mask(const Chip& chip, PingPong modes) {
    const auto [first, second] = chip.options.ping_pong;
    const bool in_mode_1 = modes == PingPong::mode1 || modes == PingPong::both;
    const bool in_mode_2 = modes == PingPong::mode2 || modes == PingPong::both;
    if (in_mode_1 && first == 0) {
        throw unsupported(fmt::format("{} has no ping-pong for display mode 1", chip.title),
                          "use --ping-pong mode2");
    }
    return low_byte((in_mode_1 ? first : 0) | (in_mode_2 ? second : 0));
}

bool DisplayModes::has_both_among(SetBits sets) const {
    const SetBits second = sets & mode_2_sets.value_or(0);
    return second != 0 && second != sets;
}

std::optional<DisplayMode> DisplayModes::mode_of(std::size_t set) const {
    if (!mode_2_sets) {
        return std::nullopt;
    }
    return (*mode_2_sets & bit_of_set(set)) != 0 ? DisplayMode::partial : DisplayMode::full;
}

std::string set_list(SetBits sets) {
    return sets == 0 ? "none" : fmt::format("{}", fmt::join(sets_in(sets), ","));
}

std::string describe(const DisplayModes& modes, SetBits in_use) {
    std::vector<std::string> parts;
    if (const SetBits first = in_use & ~modes.mode_2_sets.value_or(any_set); first != 0) {
        parts.push_back(name_sets(first) + " in display mode 1");
    }
    if (const SetBits second = modes.mode_2_sets.value_or(0); second != 0) {
        parts.push_back(name_sets(second) + " in display mode 2");
    }
    if (modes.ping_pong) {
        parts.push_back(fmt::format("ping-pong {}", to_string(*modes.ping_pong)));
    }
    return fmt::format("{}", fmt::join(parts, "; "));
}

std::vector<std::string> mode_differences(const DisplayModes& found, const DisplayModes& expected,
                                          SetBits in_use) {
    std::vector<std::string> lines;
    if (found.mode_2_sets && expected.mode_2_sets) {
        const SetBits wrong = (*found.mode_2_sets ^ *expected.mode_2_sets) & in_use;
        if (const SetBits unmarked = wrong & *expected.mode_2_sets; unmarked != 0) {
            lines.push_back(name_sets(unmarked) + ": display mode 1, expected mode 2");
        }
        if (const SetBits marked = wrong & *found.mode_2_sets; marked != 0) {
            lines.push_back(name_sets(marked) + ": display mode 2, expected mode 1");
        }
    }
    if (found.ping_pong && expected.ping_pong && found.ping_pong != expected.ping_pong) {
        lines.push_back(fmt::format("ping-pong is {}, expected {}", to_string(*found.ping_pong),
                                    to_string(*expected.ping_pong)));
    }
    return lines;
}

SetBits sets_serving(const Chip& chip, ByteView image, const DisplayModes& modes, DisplayMode mode) {
    if (!modes.has_both_among(bits_in_use(chip, image))) {
        return any_set;
    }
    const SetBits second = modes.mode_2_sets.value_or(0);
    return mode == DisplayMode::partial ? second : ~second;
}

std::optional<std::size_t> choose_set(const Chip& chip, ByteView image, const DisplayModes& modes,
                                      DisplayMode mode, Temperature temperature) {
    return select_set(chip, ranges_of(chip, image), temperature, sets_serving(chip, image, modes, mode));
}

SetBits sets_in_doubt(const Chip& chip, ByteView image, const DisplayModes& modes, Temperature temperature) {
    if (modes.mode_2_sets || !chip.has(Feature::display_modes)) {
        return 0;
    }
    const std::vector<TemperatureRange> ranges = ranges_of(chip, image);
    SetBits covering = 0;
    for (std::size_t set = 0; set < ranges.size(); ++set) {
        covering |= ranges[set].contains(temperature) ? bit_of_set(set) : 0;
    }
    return std::popcount(covering) > 1 ? covering : 0;
}

std::optional<std::string> unknown_modes_warning(const Chip& chip, ByteView image,
                                                 const DisplayModes& modes) {
    const SetBits sets = sets_ever_in_doubt(chip, image, modes);
    if (sets == 0) {
        return std::nullopt;
    }
    return fmt::format(
        "{} overlap in temperature and nothing states their display modes, so a full refresh may get a "
        "partial set; name the partial ones with --mode2-sets LIST, or give --mode2-sets none",
        name_sets(sets));
}

std::optional<std::string> lost_modes_warning(const Chip& chip, ByteView image, const DisplayModes& modes) {
    const SetBits second = modes.mode_2_sets.value_or(0) & bits_in_use(chip, image);
    const PingPong ping_pong = modes.ping_pong.value_or(PingPong::none);
    const bool settles_overlap = modes.mode_2_sets && sets_ever_in_doubt(chip, image, {}) != 0;
    if (second == 0 && ping_pong == PingPong::none && !settles_overlap) {
        return std::nullopt;
    }
    return fmt::format(
        "the display modes are lost, since an image cannot hold them; keep a bank (.toml) instead, or give "
        "--mode2-sets {}{} wherever the image is used",
        set_list(second),
        ping_pong == PingPong::none ? "" : fmt::format(" --ping-pong {}", to_string(ping_pong)));
}

}  // namespace epd
