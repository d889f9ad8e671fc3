#pragma once

#include <array>

#include "core/chips/chip.hpp"

namespace epd::tables {

// The first five controllers. docs/chips.md says where their datasheets are silent or wrong.

using enum Evidence;
using enum Feature;

inline constexpr std::array spi_buses{BusKind::spi4, BusKind::spi3};

// Data must be held 40 ns after the rising edge, so a symmetric clock is legal only to 12.5 MHz although
// the datasheets allow 20 MHz (SSD1680 rev 0.14, section 12.1).
inline constexpr Hertz spi_clock{10'000'000};
inline constexpr Hertz spi_write_limit{12'500'000};
inline constexpr Hertz spi_read_limit{2'500'000};

inline constexpr VcomScale vcom_25mv{.step{-25}, .lowest{-3000}, .highest{-200}};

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

// 0x37 calls its display-mode bytes reserved, so they are read and kept but never set.
inline constexpr auto ssd1619a_features = std::to_array<Support>({
    {pixels, datasheet},
    {partial_update, derived},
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
});

inline constexpr auto ssd1619a_fields = std::to_array<SetField>({
    {Op::gate_voltage, 1, {0x17}},
    {Op::source_voltage, 3, {0x41, 0xA8, 0x32}},
    {Op::dummy_lines, 1, {0x2C}},
    {Op::line_width, 1, {0x0A}},
});

inline constexpr auto ssd1619a_initial = std::to_array<SetField>({
    {Op::dummy_lines, 1, {0x2C}},
    {Op::line_width, 1, {0x0A}},
    {Op::border, 1, {0xC0}},
});

inline constexpr Chip ssd1619a{
    .name = "ssd1619a",
    .title = "SSD1619A",
    .revision = "0.10",
    .features = ssd1619a_features,
    .claims_its_lengths = true,
    .buses = spi_buses,
    .write_clock = spi_clock,
    .max_write_clock = spi_write_limit,
    .max_read_clock = spi_read_limit,
    .sources = 400,
    .gates = 300,
    .has_red_ram = true,
    .needs_block_setup = true,
    .initial_code = ssd1619a_initial,
    .has_internal_sensor = true,
    .busy_in_sleep = true,
    .deepest_sleep = 2,
    .booster_size = 4,
    .sense_mode = 0x40,
    .vcom = vcom_25mv,
    .waveform{LutFormat::groups, 7, 70, 76, 25, 25, ssd1619a_fields},
    .options{.size = 7, .vcom_spare = 0x80, .mode_size = 4, .version_size = 2},
};

inline constexpr auto ssd1607_features = std::to_array<Support>({
    {pixels, datasheet},
    {partial_update, field},
    {cascade, derived},
    {status, datasheet},
    {temperature, datasheet},
    {Feature::sleep, datasheet},
    {vcom_sensing, datasheet},
    {vcom_burn, datasheet},
    {waveform_burn, datasheet},
    {waveform_check, derived},
    {waveform_version, datasheet},
});

inline constexpr std::array ssd1607_buses{BusKind::spi4, BusKind::spi3, BusKind::i8080, BusKind::m6800};

// A set is 32 bytes: the LUT, the source voltage, and one byte that is not used.
inline constexpr auto ssd1607_fields = std::to_array<SetField>({{Op::source_voltage, 1, {0x0A}}});

inline constexpr auto ssd1607_initial = std::to_array<SetField>({
    {Op::gate_voltage, 1, {0xEA}},
    {Op::source_voltage, 1, {0x0A}},
    {Op::dummy_lines, 1, {0x16}},
    {Op::line_width, 1, {0x08}},
    {Op::border, 1, {0x71}},
});

inline constexpr Chip ssd1607{
    .name = "ssd1607",
    .title = "SSD1607",
    .revision = "0.20",
    .other_name = "il3829",
    .features = ssd1607_features,
    .claims_its_lengths = true,
    .buses = ssd1607_buses,
    .readable_over_spi = false,
    .write_clock{4'000'000},
    .max_write_clock{4'000'000},
    .max_read_clock = spi_read_limit,
    .sources = 200,
    .gates = 300,
    .misprinted_row_size = 32,
    .read_ram = Op::read_ram_ssd1607,
    .sequences = Sequences::ssd1607,
    .border_codes = BorderCodes::transitions,
    .initial_code = ssd1607_initial,
    .has_temperature_command = true,
    .booster_size = 3,
    .vcom{.step{-20}, .lowest{-4000}, .highest{-200}, .inferred = true},
    .voltages{.two_levels = true},
    .waveform{LutFormat::phases, 1, 30, 32, 7, 6, ssd1607_fields, FrameRate::printed_lines},
    .options{.size = 1,
             .vcom_spare = 0x80,
             .vcom_used = 0x40,
             .waveform_spare = 0x20,
             .waveform_used = 0x10,
             .version_size = 1,
             .version_mask = 0x0F},
};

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
