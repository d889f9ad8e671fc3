// From SSD1680 rev 0.14, SSD1675A, SSD1619A rev 0.10, SSD1607 rev 0.20, SSD1621, SSD1681 rev 0.13,
// SSD1680A rev 0.20, SSD1683 rev 1.0, SSD1675B rev 1.4, SSD1677 rev 1.0 and SSD1608 rev 1.1.

#include "transports/sim/facts.hpp"

#include <algorithm>

#include "core/text/names.hpp"

namespace epd::sim {
namespace {

struct Row {
    Op op;
    /// SSD1680, SSD1675A, SSD1619A, SSD1607.
    std::array<int, 4> parameters;
};

constexpr int no = absent;

// Real parts take two commands that their tables leave out: 0x33 on the newer chips, and 0x2B on SSD1619A.
constexpr auto commands = std::to_array<Row>({
    {Op::gate_count, {3, 3, 3, 3}},
    {Op::gate_voltage, {1, 1, 1, 1}},
    {Op::source_voltage, {3, 3, 3, 1}},
    {Op::display_control, {no, no, no, 1}},
    {Op::burn_init_code, {0, no, no, no}},
    {Op::write_init_code, {4, no, no, no}},
    {Op::read_init_code, {replies, no, no, no}},
    {Op::non_overlap, {no, no, no, 1}},
    {Op::soft_start, {4, 4, 4, 3}},
    {Op::first_gate, {2, 2, 2, 2}},
    {Op::deep_sleep, {1, 1, 1, 1}},
    {Op::entry_mode, {1, 1, 1, 1}},
    {Op::soft_reset, {0, 0, 0, 0}},
    {Op::detect_hv, {1, 0, 0, no}},
    {Op::detect_vci, {1, 1, 1, no}},
    {Op::choose_sensor, {1, 1, 1, no}},
    {Op::write_temperature, {2, 2, 2, 2}},
    {Op::read_temperature, {replies, replies, replies, replies}},
    {Op::command_sensor, {3, 3, 3, 3}},
    {Op::load_temperature, {no, no, no, 0}},
    {Op::activate, {0, 0, 0, 0}},
    {Op::ram_options, {2, 1, 1, 1}},
    {Op::stages, {1, 1, 1, 1}},
    {Op::write_mono, {any_length, any_length, any_length, any_length}},
    {Op::read_only_plane, {no, no, no, replies}},
    {Op::write_red, {any_length, any_length, any_length, no}},
    {Op::read_ram, {replies, replies, replies, no}},
    {Op::sense_vcom, {0, 0, 0, 0}},
    {Op::sense_time, {1, 1, 1, 1}},
    {Op::burn_vcom, {0, 0, 0, 0}},
    {Op::vcom_control, {2, no, 2, no}},
    {Op::write_vcom, {1, 1, 1, 1}},
    {Op::read_options, {replies, replies, replies, replies}},
    {Op::read_user_id, {replies, replies, replies, no}},
    {Op::read_status, {replies, replies, replies, no}},
    {Op::burn_waveform, {0, 0, 0, 0}},
    {Op::load_waveform, {0, 0, 0, no}},
    {Op::write_lut, {153, 70, 70, 30}},
    {Op::read_lut, {replies, replies, replies, replies}},
    {Op::compute_crc, {0, 0, 0, no}},
    {Op::read_crc, {replies, replies, replies, no}},
    {Op::burn_options, {0, 0, 0, 0}},
    {Op::write_options, {10, 7, 7, 1}},
    {Op::write_user_id, {10, 10, 10, no}},
    {Op::program_mode, {1, 1, 1, no}},
    {Op::dummy_lines, {no, 1, 1, 1}},
    {Op::line_width, {no, 1, 1, 1}},
    {Op::border, {1, 1, 1, 1}},
    {Op::end_option, {1, no, no, no}},
    {Op::plane_to_read, {1, 1, 1, no}},
    {Op::x_window, {2, 2, 2, 2}},
    {Op::y_window, {4, 4, 4, 4}},
    {Op::fill_red, {1, 1, 1, no}},
    {Op::fill_mono, {1, 1, 1, no}},
    {Op::x_counter, {1, 1, 1, 1}},
    {Op::y_counter, {2, 2, 2, 2}},
    {Op::analog_block, {no, 1, 1, no}},
    {Op::digital_block, {no, 1, 1, no}},
    {Op::nop, {0, 0, 0, no}},
    {Op::old_nop, {no, no, no, 0}},
});

constexpr auto ssd1681_commands = std::to_array<Command>({{Op::ram_options, 1}});
constexpr auto ssd1680a_commands = std::to_array<Command>(
    {{Op::write_temperature, 1}, {Op::read_revision, replies}, {Op::vcom_control, no}, {Op::write_lut, 227}});
constexpr auto ssd1683_commands = std::to_array<Command>({{Op::first_gate, no},
                                                          {Op::burn_password, 0},
                                                          {Op::burn_automated, 1},
                                                          {Op::write_temperature, 1},
                                                          {Op::vcom_control, no},
                                                          {Op::write_lut, 227},
                                                          {Op::plane_to_read, 3}});
constexpr auto ssd1675b_commands = std::to_array<Command>({{Op::ram_options, 1},
                                                           {Op::write_lut, 100},
                                                           {Op::dummy_lines, 1},
                                                           {Op::line_width, 1},
                                                           {Op::end_option, no},
                                                           {Op::analog_block, 1},
                                                           {Op::digital_block, 1}});
constexpr auto ssd1677_commands = std::to_array<Command>({{Op::soft_start, 5},
                                                          {Op::first_gate, no},
                                                          {Op::ram_options, 1},
                                                          {Op::write_lut, 105},
                                                          {Op::end_option, no},
                                                          {Op::x_window, 4},
                                                          {Op::x_counter, 2}});

constexpr SerialTiming brisk_select{50, 25, 20, 20, 100, 10, 40};
constexpr SerialTiming slow_select{50, 25, 60, 65, 100, 10, 40};

/// The next two serve chips that differ in little but their size.
constexpr Facts like_ssd1675a(std::string_view name, std::size_t column, int sources, int gates,
                              std::uint8_t dummy_lines) {
    return {.name = name,
            .generation = Generation::ssd1675a,
            .column = column,
            .sources = sources,
            .gates = gates,
            .set_bytes = 76,
            .sets = 25,
            .ranges = 25,
            .array_bytes = 2048,
            .banks = 1,
            .vcom_step_millivolts = 25,
            .dummy_lines = dummy_lines,
            .line_width = 0x0A,
            .timing = brisk_select,
            .groups = 7,
            .frame_bytes = 74,
            .needs_block_setup = true};
}

constexpr Facts like_ssd1607(std::string_view name, int sources, int gates, std::uint8_t dummy_lines) {
    return {.name = name,
            .generation = Generation::ssd1607,
            .column = 3,
            .sources = sources,
            .gates = gates,
            .set_bytes = 32,
            .sets = 7,
            .ranges = 6,
            .array_bytes = 256,
            .banks = 2,
            .vcom_step_millivolts = 20,
            .dummy_lines = dummy_lines,
            .line_width = 0x08,
            .timing = {250, 100, 120, 60, 0, 50, 15, 150}};
}

constexpr auto chips = std::to_array<Facts>({
    {.name = "SSD1680",
     .generation = Generation::ssd1680,
     .sources = 176,
     .gates = 296,
     .set_bytes = 159,
     .sets = 36,
     .ranges = 36,
     .array_bytes = 5888,
     .banks = 1,
     .vcom_step_millivolts = 25,
     .timing = slow_select,
     .groups = 12,
     .vcom_byte = 158},
    like_ssd1675a("SSD1675A", 1, 160, 296, 0x30),
    like_ssd1675a("SSD1619A", 2, 400, 300, 0x2C),
    like_ssd1607("SSD1607", 200, 300, 0x16),
    {.name = "SSD1621", .sources = 93, .gates = 1, .timing = {39, 15, 20, 20, 20, 5, 5}},
    // Its datasheet leaves the times open, and prints SSD1680's window for the reset.
    {.name = "SSD1681",
     .generation = Generation::ssd1680,
     .own_commands = ssd1681_commands,
     .sources = 200,
     .gates = 200,
     .set_bytes = 159,
     .sets = 36,
     .ranges = 36,
     .array_bytes = 5888,
     .banks = 1,
     .vcom_step_millivolts = 25,
     .timing = slow_select,
     .groups = 12,
     .vcom_byte = 158,
     .reset_columns = 0x16,
     .reset_rows = 0x128,
     .taller_rows = 384},
    {.name = "SSD1683",
     .generation = Generation::ssd1683,
     .own_commands = ssd1683_commands,
     .sources = 400,
     .gates = 300,
     .set_bytes = 233,
     .sets = 24,
     .ranges = 24,
     .array_bytes = 5888,
     .banks = 1,
     .vcom_step_millivolts = 25,
     .timing = {50, 25, 60, 60, 100, 10, 40},
     .groups = 8,
     .mode_2_groups = 6,
     .vcom_byte = 232,
     .lowest_vci_code = 4},
    {.name = "SSD1680A",
     .generation = Generation::ssd1683,
     .own_commands = ssd1680a_commands,
     .sources = 176,
     .gates = 296,
     .set_bytes = 233,
     .sets = 24,
     .ranges = 24,
     .array_bytes = 5888,
     .banks = 1,
     .vcom_step_millivolts = 25,
     .timing = slow_select,
     .groups = 8,
     .vcom_byte = 232},
    {.name = "SSD1675B",
     .generation = Generation::ssd1675a,
     .own_commands = ssd1675b_commands,
     .sources = 160,
     .gates = 296,
     .set_bytes = 107,
     .sets = 36,
     .ranges = 36,
     .array_bytes = 4096,
     .banks = 1,
     .vcom_step_millivolts = 25,
     .dummy_lines = 0x30,
     .line_width = 0x0A,
     .timing = brisk_select,
     .groups = 10,
     .vcom_byte = 104,
     .frame_bytes = 105,
     .has_spare_vcom = false},
    {.name = "SSD1677",
     .generation = Generation::ssd1675a,
     .own_commands = ssd1677_commands,
     .sources = 960,
     .gates = 680,
     .set_bytes = 112,
     .sets = 34,
     .ranges = 34,
     .array_bytes = 4352,
     .banks = 1,
     .vcom_step_millivolts = 25,
     .timing = brisk_select,
     .groups = 10,
     .vcom_byte = 109,
     .spare_rows = 8,
     .fewest_gates = 300,
     .has_spare_vcom = false,
     .has_light_sleep = false,
     .has_sdo = true},
    like_ssd1607("SSD1608", 240, 320, 0x02),
});

const Row* row_of(Op op) {
    const auto* row = std::ranges::find(commands, op, &Row::op);
    return row == commands.end() ? nullptr : row;
}

}  // namespace

int Facts::parameters(Op op) const {
    if (const auto own = std::ranges::find(own_commands, op, &Command::op); own != own_commands.end()) {
        return own->parameters;
    }
    const Row* row = row_of(op);
    return row == nullptr || is(Generation::segment) ? absent : row->parameters.at(column);
}

std::size_t Facts::length(Op op) const {
    return static_cast<std::size_t>(std::max(parameters(op), 0));
}

bool Facts::has(BusKind bus) const {
    if (is_parallel(bus)) {
        return is(Generation::ssd1607);
    }
    return (bus == BusKind::spi32) == is(Generation::segment);
}

const Facts& facts_of(std::string_view chip) {
    static constexpr std::array<std::string_view, chips.size()> names{
        "ssd1680", "ssd1675a", "ssd1619a", "ssd1607", "ssd1621", "ssd1681",
        "ssd1683", "ssd1680a", "ssd1675b", "ssd1677", "ssd1608"};
    return chips.at(choose("chip", chip, names, Naming::parts));
}

bool any_chip_has(Op op) {
    return std::ranges::any_of(chips, [&](const Facts& chip) { return chip.parameters(op) != absent; });
}

bool any_chip_takes(Op op, std::size_t count) {
    return std::ranges::any_of(
        chips, [&](const Facts& chip) { return chip.parameters(op) == static_cast<int>(count); });
}

}  // namespace epd::sim
