#pragma once

#include "core/chips/ssd1675a.hpp"
#include "core/chips/ssd1680.hpp"

namespace epd::tables {

inline constexpr auto ssd1675b_fields = std::to_array<SetField>({
    {Op::gate_voltage, 1, {0x17}},
    {Op::source_voltage, 3, {0x41, 0xA8, 0x32}},
    {Op::write_vcom, 1, {0x00}},
    {Op::dummy_lines, 1, {0x30}},
    {Op::line_width, 1, {0x0A}},
});
inline constexpr auto ssd1675b_initial = std::to_array<SetField>({
    {Op::vcom_control, 2, {0x04, 0x63}},
    {Op::dummy_lines, 1, {0x30}},
    {Op::line_width, 1, {0x0A}},
    {Op::border, 1, {0xC0}},
});

inline constexpr Chip ssd1675b = [] {
    Chip chip = like(ssd1675a, "ssd1675b", "SSD1675B", "1.4", lone_features);
    chip.needs_block_setup = false;
    chip.initial_code = ssd1675b_initial;
    chip.has_hv_cool_down = true;
    chip.voltages.least_vgh = {12'000};
    chip.waveform = {LutFormat::groups, 10, 100, 107, 36, 36, ssd1675b_fields};
    chip.options = ssd1680.options;
    chip.options.vcom_spare = 0;
    return chip;
}();

}  // namespace epd::tables
