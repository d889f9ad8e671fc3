#pragma once

#include "core/chips/tables.hpp"

namespace epd::tables {

// The datasheet prints no burn sequence, so the burns follow SSD1619A's.
inline constexpr auto ssd1680_features = std::to_array<Support>({
    {pixels, datasheet},
    {partial_update, field},
    {pattern_fill, datasheet},
    {cascade, derived},
    {status, datasheet},
    {temperature, datasheet},
    {Feature::sleep, datasheet},
    {supply_detection, datasheet},
    {vcom_sensing, derived},
    {vcom_burn, derived},
    {waveform_burn, derived},
    {waveform_check, derived},
    {waveform_dump, derived},
    {crc, derived},
    {user_id, derived},
    {waveform_version, derived},
    {display_modes, derived},
    {init_code, derived},
});

inline constexpr auto ssd1680_fields = std::to_array<SetField>({
    {Op::end_option, 1, {0x22}},
    {Op::gate_voltage, 1, {0x17}},
    {Op::source_voltage, 3, {0x41, 0xA8, 0x32}},
    {Op::write_vcom, 1, {0x00}},
});

// Its command table asks for these two bytes of 0x2B, against a glitch as VCOM toggles.
inline constexpr auto ssd1680_initial = std::to_array<SetField>({
    {Op::vcom_control, 2, {0x04, 0x63}},
    {Op::border, 1, {0xC0}},
});

inline constexpr Chip ssd1680{
    .name = "ssd1680",
    .title = "SSD1680",
    .revision = "0.14",
    .features = ssd1680_features,
    .claims_its_lengths = true,
    .buses = spi_buses,
    .write_clock = spi_clock,
    .max_write_clock = spi_write_limit,
    .max_read_clock = spi_read_limit,
    .sources = 176,
    .gates = 296,
    .has_red_ram = true,
    .skippable_sources = 8,
    .border_codes = BorderCodes::rows_with_bit_2,
    .initial_code = ssd1680_initial,
    .has_internal_sensor = true,
    .busy_in_sleep = true,
    .has_hv_cool_down = true,
    .deepest_sleep = 2,
    .booster_size = 4,
    .sense_mode = 0x40,
    .vcom = vcom_25mv,
    .voltages{.lists_vgh_00 = true, .least_vsl{-5000}},
    .waveform{LutFormat::paired_groups, 12, 153, 159, 36, 36, ssd1680_fields, FrameRate::group_codes},
    .options{.size = 10, .vcom_spare = 0x80, .mode_size = 5, .ping_pong{0x00, 0x40}, .version_size = 4},
};

// The datasheets of the chips that follow it print no burn sequence either. Few of them have a cascade.
inline constexpr auto lone_features = without<cascade>(ssd1680_features);

}  // namespace epd::tables
