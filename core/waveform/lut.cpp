#include "core/waveform/lut.hpp"

#include <algorithm>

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
    /// Each pair of phases is followed by its own repeat count, and the groups by their frame rates.
    bool extended;

    [[nodiscard]] std::size_t timing_offset(std::size_t group) const {
        return max_lut_rows * groups + group * timing_size;
    }
};

// SSD1675A rev 0.10, figure 6-6, and SSD1680 rev 0.14, figure 6-6.
GroupedLayout layout_of(const Chip& chip) {
    return chip.waveform.format == LutFormat::seven_groups ? GroupedLayout{7, 5, {0, 1, 2, 3}, false}
                                                           : GroupedLayout{12, 7, {0, 1, 3, 4}, true};
}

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
        phase.runs = layout.extended ? timing[n < 2 ? 2 : 5] + 1 : 1;
        for (std::size_t row = 0; row < max_lut_rows; ++row) {
            phase.levels.at(row) = level_at(set[row * layout.groups + index], phases_a_group - 1 - n);
        }
        group.phases.push_back(phase);
    }
    if (layout.extended) {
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

std::int64_t Lut::frames() const {
    std::int64_t total = 0;
    for (const Group& group : groups) {
        total += group.frames();
    }
    return total;
}

bool Lut::uses(std::size_t row, Level level) const {
    return std::ranges::any_of(groups, [&](const Group& group) {
        return std::ranges::any_of(group.phases,
                                   [&](const Phase& phase) { return phase.levels.at(row) == level; });
    });
}

Lut decode_lut(const Chip& chip, ByteView set) {
    Lut lut = chip.waveform.format == LutFormat::twenty_phases ? decode_phases(set)
                                                               : decode_grouped(layout_of(chip), set);
    for (Group& group : lut.groups) {
        std::erase_if(group.phases, [](const Phase& phase) { return phase.frames == 0; });
    }
    std::erase_if(lut.groups, [](const Group& group) { return group.phases.empty(); });
    return lut;
}

std::optional<Millivolts> level_volts(const Chip& chip, ByteView set, Level level) {
    if (level == Level::vss) {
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

std::vector<SetPart> parts_of_set(const Chip& chip) {
    std::vector<SetPart> parts;
    if (chip.waveform.format == LutFormat::twenty_phases) {
        parts = {{"levels of phases 0 to 9", 10}, {"levels of phases 10 to 19", 10}, {"phase lengths", 10}};
    } else {
        const GroupedLayout layout = layout_of(chip);
        for (std::size_t row = 0; row < max_lut_rows; ++row) {
            parts.push_back({fmt::format("levels of LUT{}", row), layout.groups});
        }
        for (std::size_t group = 0; group < layout.groups; ++group) {
            parts.push_back({fmt::format("lengths of group {}", group), layout.timing_size});
        }
        if (layout.extended) {
            parts.insert(parts.end(), {{"frame rates", 6}, {"gate scan", 3}});
        }
    }
    parts.push_back({"drive registers", chip.waveform.set_size - chip.waveform.lut_size});
    return parts;
}

}  // namespace epd
