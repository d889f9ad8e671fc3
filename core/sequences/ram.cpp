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

Later<Bytes> ask_ram(Link& link, const RamWindow& window, std::size_t count) {
    set_counters(link, window.column, window.row);
    if (link.chip().has_red_ram) {
        link.send(Op::select_read_plane, {0x00});
    }
    // The command table says that the counter advances on reads, and section 8.6 that it does not. Where it
    // stays, each byte is a read of its own.
    const std::size_t each = link.reads_stay() ? 1 : count;
    std::vector<Later<Bytes>> parts;
    for (int at = 0; at < static_cast<int>(count); at += static_cast<int>(each)) {
        if (at % window.columns != 0) {
            link.send(Op::x_counter, {low_byte(window.column + at % window.columns)});
        } else if (at > 0) {
            set_counters(link, window.column, window.row + at / window.columns);
        }
        parts.push_back(link.ask(link.chip().read_ram, each + 1));
    }
    return [parts = std::move(parts)] {
        Bytes bytes;
        for (const Later<Bytes>& part : parts) {
            const Bytes after_dummy = part();
            bytes.insert(bytes.end(), after_dummy.begin() + 1, after_dummy.end());
        }
        return bytes;
    };
}

Later<Bytes> ask_ram(Link& link, int row, std::size_t count) {
    RamWindow window = full_window(link.chip());
    window.row = row;
    return ask_ram(link, window, count);
}

Bytes read_ram(Link& link, int row, std::size_t count) {
    return ask_ram(link, row, count)();
}

Bytes test_pattern(std::size_t size, unsigned seed) {
    Bytes pattern(size);
    for (std::size_t i = 0; i < size; ++i) {
        pattern[i] = low_byte(1 + (i * 89 + std::size_t{seed} * 61 + 164) % 254);
    }
    return pattern;
}

}  // namespace epd
