#pragma once

#include "core/chips/ssd1680.hpp"

namespace epd::tables {

inline constexpr auto ssd1681_features = without<waveform_burn, waveform_dump>(lone_features);
inline constexpr std::string_view ssd1681_overflow =
    "its image of 5832 bytes must pass through a RAM plane of 5000, and the datasheet does not say where the "
    "rest goes (SSD1681 rev 0.13, sections 6.5 and 6.10)";
inline constexpr auto ssd1681_withheld =
    std::to_array<Withheld>({{waveform_burn, ssd1681_overflow}, {waveform_dump, ssd1681_overflow}});

inline constexpr Chip ssd1681 = [] {
    Chip chip = like(ssd1680, "ssd1681", "SSD1681", "0.13", ssd1681_features);
    chip.withheld = ssd1681_withheld;
    chip.sources = 200;
    chip.gates = 200;
    chip.has_gate_start = false;
    // Public drivers show its gates. That its rows are as wide is derived.
    chip.taller = std::optional{TallerChip{"SSD1685", 384}};
    chip.misprinted_row_size = ssd1680.row_size();
    chip.skippable_sources = 0;
    return chip;
}();

}  // namespace epd::tables
