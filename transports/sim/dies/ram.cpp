#include "transports/sim/dies/ram.hpp"

namespace epd::sim {
namespace {

constexpr unsigned x_increments = 0x01;
constexpr unsigned y_increments = 0x02;
constexpr unsigned y_first = 0x04;
constexpr int x_mask = 0x7F;
constexpr int y_mask = 0x3FF;

/// Returns whether the counter went back to the window's start.
bool advance(Ram::Axis& axis, bool up, int mask) {
    const bool wraps = axis.counter == axis.end;
    axis.counter = wraps ? axis.start : (axis.counter + (up ? 1 : -1)) & mask;
    return wraps;
}

}  // namespace

Ram::Ram(const Facts& facts, bool taller)
    : columns_(facts.sources / 8),
      rows_(taller ? facts.taller_rows : facts.gates + facts.spare_rows),
      reset_columns_(facts.reset_columns > 0 && !taller ? facts.reset_columns : columns_),
      reset_rows_(taller                 ? rows_
                  : facts.reset_rows > 0 ? facts.reset_rows
                                         : facts.gates) {
    planes_.fill(Bytes(index(0, rows_)));
    reset_addressing();
}

void Ram::reset_addressing() {
    x = {0, reset_columns_ - 1, 0};
    y = {0, reset_rows_ - 1, 0};
    entry_mode = x_increments | y_increments;
}

void Ram::scramble(std::mt19937& random) {
    // A cheap generator, seeded from the good one: this runs at every power-on of every unit.
    auto state = static_cast<std::uint32_t>(random());
    for (Bytes& plane : planes_) {
        for (std::uint8_t& byte : plane) {
            state = state * 1664525U + 1013904223U;
            byte = low_byte(state >> 24U);
        }
    }
}

std::uint8_t& Ram::cell(Plane plane) {
    nowhere_ = 0;
    return holds(x.counter, y.counter) ? bytes(plane)[index(x.counter, y.counter)] : nowhere_;
}

std::uint8_t Ram::ordered(std::uint8_t byte) const {
    if ((entry_mode & x_increments) != 0) {
        return byte;
    }
    unsigned reversed = 0;
    for (unsigned bit = 0; bit < 8; ++bit) {
        reversed = reversed << 1U | (unsigned{byte} >> bit & 1U);
    }
    return low_byte(reversed);
}

int Ram::number(Plane plane) const {
    return holds(x.counter, y.counter)
               ? ((plane == Plane::red ? rows_ : 0) + y.counter) * columns_ + x.counter
               : -1;
}

void Ram::step() {
    const auto step_x = [this] { return advance(x, (entry_mode & x_increments) != 0, x_mask); };
    const auto step_y = [this] { return advance(y, (entry_mode & y_increments) != 0, y_mask); };
    if ((entry_mode & y_first) != 0) {
        if (step_y()) {
            step_x();
        }
    } else if (step_x()) {
        step_y();
    }
}

bool Ram::bit(Plane plane, int source, int row) const {
    return holds(source / 8, row) &&
           (planes_.at(static_cast<std::size_t>(plane))[index(source / 8, row)] & (0x80 >> source % 8)) != 0;
}

void Ram::fill(Plane plane, std::uint8_t pattern) {
    const bool first = (pattern & 0x80) != 0;
    const int height = 8 << (pattern >> 4 & 7);
    const int width_bytes = 1 << (pattern & 7);
    for (int row = 0; row < rows_; ++row) {
        for (int column = 0; column < columns_; ++column) {
            const bool as_first = (row / height + column / width_bytes) % 2 == 0;
            bytes(plane)[index(column, row)] = as_first == first ? 0xFF : 0x00;
        }
    }
}

std::size_t Ram::index(int column, int row) const {
    return static_cast<std::size_t>(shares_row && row == 9 ? 8 : row) * static_cast<std::size_t>(columns_) +
           static_cast<std::size_t>(column);
}

}  // namespace epd::sim
