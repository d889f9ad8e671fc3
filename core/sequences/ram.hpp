#pragma once

#include "core/sequences/link.hpp"

// The display RAM, which is also where waveform images pass on their way to and from OTP.

namespace epd {

enum class Plane { black_white, red };

/// A rectangle of RAM: columns in bytes, rows in gate lines.
struct RamWindow {
    int column = 0;
    int row = 0;
    int columns = 0;
    int rows = 0;
    /// Each row runs from its last column to its first.
    bool leftward = false;

    /// The column of a row's byte number `index`.
    [[nodiscard]] int column_at(int index) const {
        return leftward ? column + columns - 1 - index : column + index;
    }
};

[[nodiscard]] RamWindow full_window(const Chip& chip);

/// Entry mode (along the row, then down) and window.
void set_window(Link& link, const RamWindow& window);
void set_counters(Link& link, int column, int row);

/// These set the counters first. A read starts at the beginning of `window`, which is as wide as the one that
/// is set; or else at the start of a row of the full window.
void write_ram(Link& link, Plane plane, int column, int row, ByteView data);
[[nodiscard]] Pending<Bytes> ask_ram(Link& link, const RamWindow& window, std::size_t count,
                                     Plane plane = Plane::black_white);
[[nodiscard]] Pending<Bytes> ask_ram(Link& link, int row, std::size_t count);
[[nodiscard]] Bytes read_ram(Link& link, int row, std::size_t count);

/// The chip's own pattern fill, in squares of 8, 16, 32 and so on, up to the whole chip. The first square is
/// 0.
void fill_ram(Link& link, Plane plane, int width, int height);

/// Whether a plane is so large that it is better blanked by the chip than over the wire.
[[nodiscard]] bool has_large_planes(const Chip& chip);

/// Bytes that repeat for a `seed`, differ between seeds, and are never 00 or FF as a dead wire would give.
/// No value comes twice among the first 254.
[[nodiscard]] Bytes test_pattern(std::size_t size, unsigned seed);

}  // namespace epd
