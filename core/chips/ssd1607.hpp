#pragma once

#include "core/chips/tables.hpp"

namespace epd::tables {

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

}  // namespace epd::tables
