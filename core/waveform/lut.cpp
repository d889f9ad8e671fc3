#include "core/waveform/lut.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "core/waveform/drive.hpp"

namespace epd {
namespace {

constexpr std::size_t phases_a_group = 4;
constexpr std::size_t ssd1607_phases = 20;

/// A row of levels for each LUT, a byte a group; then the lengths of each group.
struct GroupedLayout {
    std::size_t groups;
    std::size_t timing_size;
    /// Where TP[A] to TP[D] stand among a group's lengths. RP is the last.
    std::array<std::size_t, phases_a_group> lengths;
    /// Each pair of phases is followed by its own repeat count.
    bool paired;
    /// The groups are followed by their frame rates.
    bool has_rates;

    [[nodiscard]] std::size_t timing_offset(std::size_t group) const {
        return max_lut_rows * groups + group * timing_size;
    }
};

// SSD1675A rev 0.10, figure 6-6, and SSD1680 rev 0.14, figure 6-6.
GroupedLayout layout_of(const Chip& chip) {
    const WaveformLayout& layout = chip.waveform;
    const bool has_rates = layout.frame_rate == FrameRate::group_codes;
    return layout.format == LutFormat::groups
               ? GroupedLayout{layout.groups, 5, {0, 1, 2, 3}, false, has_rates}
               : GroupedLayout{layout.groups, 7, {0, 1, 3, 4}, true, has_rates};
}

/// A table of groups for each row, VCOM's first: SSD1683 rev 1.0, figures 6-6 and 6-7.
struct TableLayout {
    static constexpr std::size_t group_size = 7;

    TableLayout(const WaveformLayout& layout, DisplayMode mode)
        : transitions(mode == DisplayMode::partial && layout.mode_2_groups > 0),
          groups(transitions ? layout.mode_2_groups : layout.groups),
          rate_offset(4 * layout.groups * group_size) {
        if (transitions) {
            rows = {"VCOM", "white to white", "black to white", "white to black", "black to black"};
        }
    }

    [[nodiscard]] std::size_t end_of_tables() const { return rows.size() * groups * group_size; }

    bool transitions;
    std::size_t groups;
    std::size_t rate_offset;
    std::vector<std::string_view> rows{"VCOM", "red", "white", "black"};
};

Level level_at(std::uint8_t byte, std::size_t pair_from_right) {
    return static_cast<Level>((byte >> (2 * pair_from_right)) & 3);
}

int nibble(std::uint8_t byte, bool high) {
    return high ? byte >> 4U : byte & 0x0F;
}

Group decode_group(const GroupedLayout& layout, ByteView set, std::size_t index) {
    const ByteView timing = set.subspan(layout.timing_offset(index), layout.timing_size);
    Group group{.index = index, .runs = timing.back() + 1};
    for (std::size_t n = 0; n < phases_a_group; ++n) {
        Phase phase{.frames = timing[layout.lengths.at(n)]};
        phase.runs = layout.paired ? timing[n < 2 ? 2 : 5] + 1 : 1;
        for (std::size_t row = 0; row < max_lut_rows; ++row) {
            phase.levels.at(row) = level_at(set[row * layout.groups + index], phases_a_group - 1 - n);
        }
        group.phases.push_back(phase);
    }
    if (layout.has_rates) {
        group.rate_code = nibble(set[layout.timing_offset(layout.groups) + index / 2], index % 2 == 0);
    }
    return group;
}

Lut decode_grouped(const GroupedLayout& layout, ByteView set) {
    Lut lut{.rows{"LUT0 black", "LUT1 white", "LUT2 red", "LUT3 red", "LUT4 VCOM"}, .vcom_row = 4};
    for (std::size_t index = 0; index < layout.groups; ++index) {
        lut.groups.push_back(decode_group(layout, set, index));
    }
    return lut;
}

// A count of 0 skips what it counts.
Lut decode_tables(const TableLayout& layout, ByteView set) {
    Lut lut{.rows = layout.rows, .vcom_row = 0, .rows_are_transitions = layout.transitions};
    for (std::size_t n = 0; n < layout.rows.size() * layout.groups; ++n) {
        const ByteView bytes = set.subspan(n * TableLayout::group_size, TableLayout::group_size);
        const std::size_t row = n / layout.groups;
        Group group{.index = n % layout.groups,
                    .runs = bytes[0],
                    .rate_code = nibble(set[layout.rate_offset], false),
                    .row = row};
        for (std::size_t i = 0; i < phases_a_group; ++i) {
            Phase phase{.frames = bytes[1 + i] & 0x3F, .runs = bytes[5 + i / 2]};
            const Level level = level_at(bytes[1 + i], 3);
            phase.levels.at(row) = row == lut.vcom_row && level == Level::vsh2 ? Level::floating : level;
            group.phases.push_back(phase);
        }
        lut.groups.push_back(group);
    }
    return lut;
}

std::int64_t frames_of(const std::vector<Group>& groups) {
    std::int64_t total = 0;
    for (const Group& group : groups) {
        total += group.frames();
    }
    return total;
}

/// How much the rows' lengths differ, as a share of the longest, and 1 for each row that skips a group.
/// An idle VCOM row does not count.
double unevenness(const Lut& lut) {
    const std::int64_t longest = std::max<std::int64_t>(lut.frames(), 1);
    std::int64_t shortest = longest;
    int gaps = 0;
    for (std::size_t row = 0; row < lut.rows.size(); ++row) {
        if (const std::int64_t frames = frames_of(lut.groups_of(row)); frames > 0 || row != lut.vcom_row) {
            shortest = std::min(shortest, frames);
        }
        const auto in_use = [](const Group& group) { return group.runs > 0; };
        gaps += std::ranges::is_partitioned(lut.groups_of(row), in_use) ? 0 : 1;
    }
    return gaps + static_cast<double>(longest - shortest) / static_cast<double>(longest);
}

// SSD1607 rev 0.20, figure 7-11: a byte of levels a phase, then a nibble of length a phase.
Lut decode_phases(ByteView set) {
    Lut lut{.rows{"black to black", "black to white", "white to black", "white to white"},
            .rows_are_transitions = true,
            .groups{Group{}}};
    for (std::size_t n = 0; n < ssd1607_phases; ++n) {
        Phase phase{.frames = nibble(set[ssd1607_phases + n / 2], n % 2 == 1)};
        for (std::size_t row = 0; row < lut.rows.size(); ++row) {
            phase.levels.at(row) = level_at(set[n], row);
        }
        lut.groups.front().phases.push_back(phase);
    }
    return lut;
}

}  // namespace

std::int64_t Group::frames() const {
    std::int64_t once = 0;
    for (const Phase& phase : phases) {
        once += std::int64_t{phase.frames} * phase.runs;
    }
    return once * runs;
}

std::vector<Group> Lut::groups_of(std::size_t row) const {
    std::vector<Group> own = groups;
    std::erase_if(own, [&](const Group& group) { return group.row.value_or(row) != row; });
    return own;
}

std::vector<Group> Lut::longest_row() const {
    std::vector<Group> longest;
    for (std::size_t row = 0; row < rows.size(); ++row) {
        if (std::vector<Group> own = groups_of(row); frames_of(own) > frames_of(longest)) {
            longest = std::move(own);
        }
    }
    return longest;
}

std::int64_t Lut::frames() const {
    return frames_of(longest_row());
}

bool Lut::uses(std::size_t row, Level level) const {
    return std::ranges::any_of(groups, [&](const Group& group) {
        return std::ranges::any_of(group.phases,
                                   [&](const Phase& phase) { return phase.levels.at(row) == level; });
    });
}

std::optional<DisplayMode> likely_mode(const Chip& chip, ByteView set) {
    if (chip.waveform.mode_2_groups == 0) {
        return std::nullopt;
    }
    const TableLayout second(chip.waveform, DisplayMode::partial);
    if (!is_blank(set.first(second.rate_offset).subspan(second.end_of_tables()))) {
        return DisplayMode::full;
    }
    constexpr double clear_lead = 0.05;
    const double lead = unevenness(decode_tables({chip.waveform, DisplayMode::full}, set)) -
                        unevenness(decode_tables(second, set));
    if (std::abs(lead) < clear_lead) {
        return std::nullopt;
    }
    return lead > 0 ? DisplayMode::partial : DisplayMode::full;
}

Lut decode_lut(const Chip& chip, ByteView set, std::optional<DisplayMode> mode) {
    const WaveformLayout& layout = chip.waveform;
    const DisplayMode read_as = mode ? *mode : likely_mode(chip, set).value_or(DisplayMode::full);
    Lut lut = layout.format == LutFormat::phases       ? decode_phases(set)
              : layout.format == LutFormat::row_tables ? decode_tables({layout, read_as}, set)
                                                       : decode_grouped(layout_of(chip), set);
    if (layout.mode_2_groups > 0) {
        lut.mode = read_as;
    } else if (read_as == DisplayMode::partial && lut.vcom_row == max_lut_rows - 1) {
        // The colour plane then holds the old picture, as public drivers use it.
        lut.rows = {"black to black", "black to white", "white to black", "white to white", "VCOM"};
        lut.rows_are_transitions = true;
    }
    for (Group& group : lut.groups) {
        std::erase_if(group.phases, [](const Phase& phase) { return phase.frames == 0 || phase.runs == 0; });
    }
    std::erase_if(lut.groups, [](const Group& group) { return group.frames() == 0; });
    return lut;
}

std::optional<Millivolts> level_volts(const Chip& chip, ByteView set, Level level) {
    if (level == Level::vss || level == Level::floating) {
        return Millivolts{0};
    }
    const std::string_view key = level == Level::vsh1 ? "vsh1" : level == Level::vsh2 ? "vsh2" : "vsl";
    for (const DriveSetting& setting : settings_of(chip, drive_registers_of(chip, set))) {
        if (setting.key == key) {
            return setting.volts;
        }
        if (setting.key == "vsh" && setting.volts && level != Level::vsh2) {
            return Millivolts{level == Level::vsl ? -setting.volts->value : setting.volts->value};
        }
    }
    return std::nullopt;
}

std::vector<SetPart> parts_of_set(const Chip& chip, std::optional<DisplayMode> mode) {
    std::vector<SetPart> parts;
    if (chip.waveform.format == LutFormat::phases) {
        parts = {{"levels of phases 0 to 9", 10}, {"levels of phases 10 to 19", 10}, {"phase lengths", 10}};
    } else if (chip.waveform.format == LutFormat::row_tables) {
        const TableLayout layout(chip.waveform, mode.value_or(DisplayMode::full));
        for (std::size_t n = 0; n < layout.rows.size() * layout.groups; ++n) {
            parts.push_back({fmt::format("{}, group {}", layout.rows[n / layout.groups], n % layout.groups),
                             TableLayout::group_size});
        }
        if (layout.transitions) {
            parts.push_back({"not used", layout.rate_offset - layout.end_of_tables()});
        }
        parts.insert(parts.end(), {{"frame rate", 1}, {"gate scan", 2}});
    } else {
        const GroupedLayout layout = layout_of(chip);
        for (std::size_t row = 0; row < max_lut_rows; ++row) {
            parts.push_back({fmt::format("levels of LUT{}", row), layout.groups});
        }
        for (std::size_t group = 0; group < layout.groups; ++group) {
            parts.push_back({fmt::format("lengths of group {}", group), layout.timing_size});
        }
        if (layout.has_rates) {
            parts.push_back({"frame rates", layout.groups / 2});
        }
        if (layout.paired) {
            parts.push_back({"gate scan", layout.groups / 4});
        }
    }
    parts.push_back({"drive registers", chip.waveform.set_size - chip.waveform.lut_size});
    return parts;
}

}  // namespace epd
