#pragma once

#include "core/chips/ssd1607.hpp"

namespace epd::tables {

inline constexpr auto ssd1608_features = without<waveform_burn>(ssd1607_features);
inline constexpr auto ssd1608_withheld =
    std::to_array<Withheld>({{waveform_burn,
                              "its datasheet stages the image in rows of 25 bytes, in a RAM whose rows have "
                              "30, and a wrong guess would "
                              "waste a bank (SSD1608 rev 1.1, section 6.9)"}});
inline constexpr auto ssd1608_initial = std::to_array<SetField>({
    {Op::gate_voltage, 1, {0xEA}},
    {Op::source_voltage, 1, {0x0A}},
    {Op::dummy_lines, 1, {0x02}},
    {Op::line_width, 1, {0x08}},
    {Op::border, 1, {0x71}},
});

inline constexpr Chip ssd1608 = [] {
    Chip chip = like(ssd1607, "ssd1608", "SSD1608", "1.1", ssd1608_features);
    chip.other_name = "il3820";
    chip.withheld = ssd1608_withheld;
    chip.sources = 240;
    chip.gates = 320;
    chip.initial_code = ssd1608_initial;
    return chip;
}();

}  // namespace epd::tables
