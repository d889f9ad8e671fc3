#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <random>

#include "core/base/bytes.hpp"
#include "transports/sim/facts.hpp"

namespace epd::sim {

enum class Plane { mono, red };

/// The display RAM and its address counter (SSD1680 rev 0.14, sections 8.3 to 8.6).
class Ram {
public:
    /// X counts bytes and Y rows.
    struct Axis {
        int start = 0;
        int end = 0;
        int counter = 0;

        [[nodiscard]] bool inside() const {
            return std::min(start, end) <= counter && counter <= std::max(start, end);
        }
    };

    Axis x;
    Axis y;
    std::uint8_t entry_mode = 0;
    /// A fault of the row decoder: row 9 is row 8 over again.
    bool shares_row = false;

    /// `taller` makes it the RAM of the chip that Facts::taller_rows describes.
    Ram(const Facts& facts, bool taller);

    /// The window of a reset, with the counter at its start.
    void reset_addressing();
    void scramble(std::mt19937& random);

    /// The byte at the counter. Beyond the array it reads 0 and keeps nothing.
    [[nodiscard]] std::uint8_t& cell(Plane plane);
    void step();
    /// While X counts down, so do the pixels of a byte (SSD1683 rev 1.0, section 8.2).
    [[nodiscard]] std::uint8_t ordered(std::uint8_t byte) const;
    /// The number of the byte at the counter, counted through both planes; -1 beyond the array.
    [[nodiscard]] int number(Plane plane) const;

    /// False beyond the array.
    [[nodiscard]] bool bit(Plane plane, int source, int row) const;
    [[nodiscard]] Bytes& bytes(Plane plane) { return planes_.at(static_cast<std::size_t>(plane)); }
    /// A chequerboard, as the parameter of 0x46 and 0x47 describes it.
    void fill(Plane plane, std::uint8_t pattern);

private:
    [[nodiscard]] bool holds(int column, int row) const { return column < columns_ && row < rows_; }
    [[nodiscard]] std::size_t index(int column, int row) const;

    int columns_;
    int rows_;
    int reset_columns_;
    int reset_rows_;
    std::array<Bytes, 2> planes_;
    std::uint8_t nowhere_ = 0;
};

}  // namespace epd::sim
