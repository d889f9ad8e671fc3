#pragma once

#include "core/chips/ssd1680.hpp"

namespace epd::tables {

inline constexpr auto ssd1680a_features = with(lone_features, {partial_update, derived});
inline constexpr auto border_alone = std::to_array<SetField>({{Op::border, 1, {0xC0}}});

inline constexpr Chip ssd1680a = [] {
    Chip chip = like(ssd1680, "ssd1680a", "SSD1680A", "0.20", ssd1680a_features);
    chip.initial_code = border_alone;
    chip.waveform = {LutFormat::row_tables, 8, 227, 233, 24, 24, ssd1680_fields, FrameRate::lut_code, 200, 2};
    return chip;
}();

}  // namespace epd::tables
