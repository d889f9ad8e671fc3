#pragma once

#include "core/chips/tables.hpp"

namespace epd::tables {

inline constexpr auto ssd1675a_features = std::to_array<Support>({
    {pixels, datasheet},
    {partial_update, field},
    {pattern_fill, datasheet},
    {cascade, derived},
    {status, datasheet},
    {temperature, datasheet},
    {Feature::sleep, datasheet},
    {supply_detection, datasheet},
    {vcom_sensing, datasheet},
    {vcom_burn, datasheet},
    {waveform_burn, datasheet},
    {waveform_check, derived},
    {waveform_dump, derived},
    {crc, derived},
    {user_id, datasheet},
    {waveform_version, datasheet},
    {display_modes, datasheet},
});

// The gate voltage resets to 19h, which its own table does not list; 17h is the table's 20 V.
inline constexpr auto ssd1675a_fields = std::to_array<SetField>({
    {Op::gate_voltage, 1, {0x17}},
    {Op::source_voltage, 3, {0x41, 0xA8, 0x32}},
    {Op::dummy_lines, 1, {0x30}},
    {Op::line_width, 1, {0x0A}},
});

inline constexpr auto ssd1675a_initial = std::to_array<SetField>({
    {Op::dummy_lines, 1, {0x30}},
    {Op::line_width, 1, {0x0A}},
    {Op::border, 1, {0xC0}},
});

inline constexpr Chip ssd1675a{
    .name = "ssd1675a",
    .title = "SSD1675A",
    .revision = "0.10",
    .other_name = "il3897",
    .features = ssd1675a_features,
    .claims_its_lengths = true,
    .buses = spi_buses,
    .write_clock = spi_clock,
    .max_write_clock = spi_write_limit,
    .max_read_clock = spi_read_limit,
    .sources = 160,
    .gates = 296,
    .has_red_ram = true,
    .needs_block_setup = true,
    .initial_code = ssd1675a_initial,
    .has_internal_sensor = true,
    .busy_in_sleep = true,
    .deepest_sleep = 2,
    .booster_size = 4,
    .sense_mode = 0x40,
    .vcom = vcom_25mv,
    .waveform{LutFormat::groups, 7, 70, 76, 25, 25, ssd1675a_fields},
    .options{.size = 7, .vcom_spare = 0x80, .mode_size = 4, .ping_pong{0x80, 0x40}, .version_size = 2},
};

}  // namespace epd::tables
