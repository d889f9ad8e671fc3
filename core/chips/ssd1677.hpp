#pragma once

#include "core/chips/ssd1675b.hpp"
#include "core/chips/ssd1680.hpp"

namespace epd::tables {

// Its command table prints no reset value for 0x0C, so the weaker of its two levels is sent.
inline constexpr auto ssd1677_initial = std::to_array<SetField>({
    {Op::booster, 5, {0xAE, 0xC7, 0xC3, 0xC0, 0x40}},
    {Op::vcom_control, 2, {0x04, 0x63}},
    {Op::border, 1, {0xC0}},
});

inline constexpr Chip ssd1677 = [] {
    Chip chip = like(ssd1675b, "ssd1677", "SSD1677", "1.0", lone_features);
    chip.sources = 960;
    chip.gates = 680;
    chip.fewest_gates = 300;
    chip.has_gate_start = false;
    chip.x_counts_pixels = true;
    chip.replies_on_sdo = true;
    chip.initial_code = ssd1677_initial;
    chip.lightest_sleep = 2;
    chip.booster_size = 5;
    chip.vcom.lowest = {-4000};
    chip.voltages.lists_vgh_00 = true;
    chip.voltages.has_fine_vsh1 = false;
    // A set ends with two reserved bytes.
    chip.waveform = {LutFormat::groups,     10, 105, 112, 34, 34, std::span(ssd1675b_fields).first(3),
                     FrameRate::group_codes};
    return chip;
}();

}  // namespace epd::tables
