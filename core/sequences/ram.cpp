#include "core/sequences/ram.hpp"

namespace epd {

namespace {

/// `last` asks for the column's last pixel, on a chip that counts them.
Bytes x_address(const Chip& chip, int column, bool last = false) {
    const int pixel = 8 * column + (last ? 7 : 0);
    return chip.x_counts_pixels ? Bytes{low_byte(pixel), low_byte(pixel >> 8)} : Bytes{low_byte(column)};
}

unsigned step_code(int pixels) {
    unsigned code = 0;
    while (8 << code < pixels) {
        ++code;
    }
    return code;
}

}  // namespace

RamWindow full_window(const Chip& chip) {
    return {.columns = chip.sources / 8, .rows = chip.gates};
}

void set_window(Link& link, const RamWindow& window) {
    constexpr std::uint8_t x_up_then_y_up = 0x03;
    constexpr std::uint8_t x_down_then_y_up = 0x02;
    const int last_row = window.row + window.rows - 1;
    link.send(Op::entry_mode, {window.leftward ? x_down_then_y_up : x_up_then_y_up});
    Bytes columns = x_address(link.chip(), window.column_at(0));
    append(columns, x_address(link.chip(), window.column_at(window.columns - 1), true));
    link.send(Op::x_window, columns);
    link.send(Op::y_window,
              {low_byte(window.row), low_byte(window.row >> 8), low_byte(last_row), low_byte(last_row >> 8)});
}

void set_counters(Link& link, int column, int row) {
    link.send(Op::x_counter, x_address(link.chip(), column));
    link.send(Op::y_counter, {low_byte(row), low_byte(row >> 8)});
}

void write_ram(Link& link, Plane plane, int column, int row, ByteView data) {
    set_counters(link, column, row);
    link.send(plane == Plane::red ? Op::write_red_ram : Op::write_bw_ram, data);
}

Pending<Bytes> ask_ram(Link& link, const RamWindow& window, std::size_t count, Plane plane) {
    set_counters(link, window.column_at(0), window.row);
    if (link.chip().has_red_ram) {
        Bytes option{low_byte(plane == Plane::red ? 1 : 0)};
        append(option, link.chip().read_option_rest);
        link.send(Op::select_read_plane, option);
    }
    // The command table says that the counter advances on reads, and section 8.6 that it does not. Where it
    // stays, each byte is a read of its own.
    const std::size_t each = link.chip_state().reads_stay() ? 1 : count;
    std::vector<Pending<Bytes>> parts;
    for (int at = 0; at < static_cast<int>(count); at += static_cast<int>(each)) {
        if (at % window.columns != 0) {
            link.send(Op::x_counter, x_address(link.chip(), window.column_at(at % window.columns)));
        } else if (at > 0) {
            set_counters(link, window.column_at(0), window.row + at / window.columns);
        }
        parts.push_back(link.ask(link.chip().read_ram, each + 1));
    }
    return [parts = std::move(parts)] {
        Bytes bytes;
        for (const Pending<Bytes>& part : parts) {
            const Bytes after_dummy = part();
            bytes.insert(bytes.end(), after_dummy.begin() + 1, after_dummy.end());
        }
        return bytes;
    };
}

Pending<Bytes> ask_ram(Link& link, int row, std::size_t count) {
    RamWindow window = full_window(link.chip());
    window.row = row;
    return ask_ram(link, window, count);
}

Bytes read_ram(Link& link, int row, std::size_t count) {
    return ask_ram(link, row, count)();
}

void fill_ram(Link& link, Plane plane, int width, int height) {
    link.send(plane == Plane::red ? Op::fill_red_ram : Op::fill_bw_ram,
              {low_byte(step_code(height) << 4U | step_code(width))});
    link.await({"the pattern fill"});
}

bool has_large_planes(const Chip& chip) {
    constexpr std::size_t largest_written = 16'384;
    return chip.has(Feature::pattern_fill) && chip.plane_size() > largest_written;
}

Bytes test_pattern(std::size_t size, unsigned seed) {
    Bytes pattern(size);
    for (std::size_t i = 0; i < size; ++i) {
        pattern[i] = low_byte(1 + (i * 89 + std::size_t{seed} * 61 + 164) % 254);
    }
    return pattern;
}

}  // namespace epd
