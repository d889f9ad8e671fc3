// From SSD1680 rev 0.14, SSD1675A, SSD1619A rev 0.10, SSD1607 rev 0.20 and SSD1621.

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
            .timing = {50, 25, 20, 20, 100, 10, 40}};
}

constexpr auto chips = std::to_array<Facts>({
    {.name = "SSD1680",
     .generation = Generation::ssd1680,
     .column = 0,
     .sources = 176,
     .gates = 296,
     .set_bytes = 159,
     .sets = 36,
     .ranges = 36,
     .array_bytes = 5888,
     .banks = 1,
     .vcom_step_millivolts = 25,
     .timing = {50, 25, 60, 65, 100, 10, 40}},
    like_ssd1675a("SSD1675A", 1, 160, 296, 0x30),
    like_ssd1675a("SSD1619A", 2, 400, 300, 0x2C),
    {.name = "SSD1607",
     .generation = Generation::ssd1607,
     .column = 3,
     .sources = 200,
     .gates = 300,
     .set_bytes = 32,
     .sets = 7,
     .ranges = 6,
     .array_bytes = 256,
     .banks = 2,
     .vcom_step_millivolts = 20,
     .dummy_lines = 0x16,
     .line_width = 0x08,
     .timing = {250, 100, 120, 60, 0, 50, 15, 150}},
    {.name = "SSD1621", .sources = 93, .gates = 1, .timing = {39, 15, 20, 20, 20, 5, 5}},
});

const Row* row_of(Op op) {
    const auto* row = std::ranges::find(commands, op, &Row::op);
    return row == commands.end() ? nullptr : row;
}

}  // namespace

int Facts::parameters(Op op) const {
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
    static constexpr std::array<std::string_view, chips.size()> names{"ssd1680", "ssd1675a", "ssd1619a",
                                                                      "ssd1607", "ssd1621"};
    return chips.at(choose("chip", chip, names, Naming::parts));
}

bool any_chip_has(Op op) {
    return row_of(op) != nullptr;
}

bool any_chip_takes(Op op, std::size_t count) {
    const Row* row = row_of(op);
    return row != nullptr && std::ranges::count(row->parameters, static_cast<int>(count)) > 0;
}

}  // namespace epd::sim
