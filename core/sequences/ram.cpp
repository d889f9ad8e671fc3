#include "core/sequences/ram.hpp"

namespace epd {

RamWindow full_window(const Chip& chip) {
    return {.columns = chip.sources / 8, .rows = chip.gates};
}

void set_window(Link& link, const RamWindow& window) {
    constexpr std::uint8_t x_up_then_y_up = 0x03;
    const int last_row = window.row + window.rows - 1;
    link.send(Op::entry_mode, {x_up_then_y_up});
    link.send(Op::x_window, {low_byte(window.column), low_byte(window.column + window.columns - 1)});
    link.send(Op::y_window,
              {low_byte(window.row), low_byte(window.row >> 8), low_byte(last_row), low_byte(last_row >> 8)});
}

void set_counters(Link& link, int column, int row) {
    link.send(Op::x_counter, {low_byte(column)});
    link.send(Op::y_counter, {low_byte(row), low_byte(row >> 8)});
}

void write_ram(Link& link, Plane plane, int column, int row, ByteView data) {
    set_counters(link, column, row);
    link.send(plane == Plane::red ? Op::write_red_ram : Op::write_bw_ram, data);
}

Later<Bytes> ask_ram(Link& link, int column, int row, std::size_t count) {
    set_counters(link, column, row);
    if (link.chip().has_red_ram) {
        link.send(Op::select_read_plane, {0x00});
    }
    // The first byte is a dummy. The counter advances as on writes: the command table and real parts say so,
    // though section 8.6 does not.
    return [asked = link.ask(link.chip().read_ram, count + 1)] {
        Bytes reply = asked();
        reply.erase(reply.begin());
        return reply;
    };
}

Bytes read_ram(Link& link, int column, int row, std::size_t count) {
    return ask_ram(link, column, row, count)();
}

Bytes test_pattern(std::size_t size, unsigned seed) {
    Bytes pattern(size);
    for (std::size_t i = 0; i < size; ++i) {
        pattern[i] = low_byte(1 + (i * 89 + std::size_t{seed} * 61 + 164) % 254);
    }
    return pattern;
}

}  // namespace epd
