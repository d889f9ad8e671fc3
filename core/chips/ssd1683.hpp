#pragma once

#include "core/chips/ssd1680.hpp"
#include "core/chips/ssd1680a.hpp"

namespace epd::tables {

inline constexpr auto ssd1683_features = with(ssd1680_features, {cascade, field});
inline constexpr std::array<std::uint8_t, 2> ssd1683_crc_length{0x08, 0x16};

inline constexpr Chip ssd1683 = [] {
    Chip chip = like(ssd1680a, "ssd1683", "SSD1683", "1.0", ssd1683_features);
    chip.sources = 400;
    chip.gates = 300;
    chip.has_gate_start = false;
    chip.read_option_rest = ssd1683_crc_length;
    chip.has_more_burns = true;
    chip.skippable_sources = 0;
    chip.cascade_option = 0x10;
    chip.lowest_vci_level = {2300};
    chip.voltages.least_coarse_vsh = {8600};
    chip.voltages.has_fine_vsh1 = false;
    chip.waveform.fastest_hz = 125;
    chip.waveform.mode_2_groups = 6;
    return chip;
}();

}  // namespace epd::tables
