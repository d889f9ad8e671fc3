#pragma once

#include "core/chips/tables.hpp"

namespace epd::tables {

inline constexpr auto ssd1621_features = std::to_array<Support>({
    {segments, datasheet},
    {cascade, datasheet},
    {status, datasheet},
    {temperature, datasheet},
    {Feature::sleep, datasheet},
});

inline constexpr std::array ssd1621_buses{BusKind::spi32};

inline constexpr Chip ssd1621{
    .name = "ssd1621",
    .title = "SSD1621",
    .revision = "of December 2007",
    .features = ssd1621_features,
    .buses = ssd1621_buses,
    .write_clock = spi_clock,
    .max_write_clock{26'000'000},
    .max_read_clock{26'000'000},
    .sources = 93,
    .has_internal_sensor = true,
};

}  // namespace epd::tables
