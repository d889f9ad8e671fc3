#pragma once

#include <algorithm>

#include "core/chips/founders.hpp"

namespace epd::tables {

// Each later controller, as it differs from the one that it follows.

template <Feature... lacked, std::size_t size>
consteval auto without(const std::array<Support, size>& features) {
    std::array<Support, size - sizeof...(lacked)> rest{};
    std::ranges::copy_if(features, rest.begin(),
                         [](Support each) { return ((each.feature != lacked) && ...); });
    return rest;
}

template <std::size_t size>
consteval auto with(std::array<Support, size> features, Support changed) {
    *std::ranges::find(features, changed.feature, &Support::feature) = changed;
    return features;
}

/// It claims nothing of its model's but the facts.
constexpr Chip like(Chip model, std::string_view name, std::string_view title, std::string_view revision,
                    std::span<const Support> features) {
    model.name = name;
    model.title = title;
    model.revision = revision;
    model.other_name = {};
    model.features = features;
    model.withheld = {};
    model.claims_its_lengths = false;
    return model;
}

// Like SSD1680's, these datasheets print no burn sequence. Few of them have a cascade.
inline constexpr auto lone_features = without<cascade>(ssd1680_features);

inline constexpr auto ssd1681_features = without<waveform_burn, waveform_dump>(lone_features);
inline constexpr std::string_view ssd1681_overflow =
    "its image of 5832 bytes must pass through a RAM plane of 5000, and the datasheet does not say where the "
    "rest goes (SSD1681 rev 0.13, sections 6.5 and 6.10)";
inline constexpr auto ssd1681_withheld =
    std::to_array<Withheld>({{waveform_burn, ssd1681_overflow}, {waveform_dump, ssd1681_overflow}});

inline constexpr Chip ssd1681 = [] {
    Chip chip = like(ssd1680, "ssd1681", "SSD1681", "0.13", ssd1681_features);
    chip.withheld = ssd1681_withheld;
    chip.sources = 200;
    chip.gates = 200;
    chip.has_gate_start = false;
    // Public drivers show its gates. That its rows are as wide is derived.
    chip.taller = std::optional{TallerChip{"SSD1685", 384}};
    chip.misprinted_row_size = ssd1680.row_size();
    chip.skippable_sources = 0;
    return chip;
}();

inline constexpr auto ssd1680a_features = with(lone_features, {partial_update, derived});
inline constexpr auto border_alone = std::to_array<SetField>({{Op::border, 1, {0xC0}}});

inline constexpr Chip ssd1680a = [] {
    Chip chip = like(ssd1680, "ssd1680a", "SSD1680A", "0.20", ssd1680a_features);
    chip.initial_code = border_alone;
    chip.waveform = {LutFormat::row_tables, 8, 227, 233, 24, 24, ssd1680_fields, FrameRate::lut_code, 200, 2};
    return chip;
}();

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
