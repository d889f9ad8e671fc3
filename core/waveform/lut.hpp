#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/chips/chip.hpp"

// The three LUT layouts, read into one shape.

namespace epd {

/// In the order of their two-bit codes.
enum class Level { vss, vsh1, vsl, vsh2 };

inline constexpr std::size_t max_lut_rows = 5;
inline constexpr int max_rate_code = 7;

struct Phase {
    int frames = 0;
    /// How often it runs, in turn with the other phase of its pair, each time that the group does.
    int runs = 1;
    /// One for each row.
    std::array<Level, max_lut_rows> levels{};
};

struct Group {
    std::size_t index = 0;
    /// Without the skipped ones.
    std::vector<Phase> phases;
    int runs = 1;
    /// Where the LUT holds the frame rate.
    std::optional<int> rate_code;

    /// With every repeat.
    [[nodiscard]] std::int64_t frames() const;
};

struct Lut {
    /// What each row drives: "LUT0 black".
    std::vector<std::string_view> rows;
    /// The row that moves VCOM instead of a source.
    std::optional<std::size_t> vcom_row;
    /// Each row is a change from one colour to another, instead of a colour to end at.
    bool rows_are_transitions = false;
    /// Without those that have no frames.
    std::vector<Group> groups;

    [[nodiscard]] std::int64_t frames() const;
    [[nodiscard]] bool uses(std::size_t row, Level level) const;
};

[[nodiscard]] Lut decode_lut(const Chip& chip, ByteView set);

/// What `level` drives in this set. Nothing if the chip lacks the level or the set's code is in no table.
[[nodiscard]] std::optional<Millivolts> level_volts(const Chip& chip, ByteView set, Level level);

/// Bytes that belong together, such as one row of levels or one group's lengths.
struct SetPart {
    std::string label;
    std::size_t size = 0;
};

/// All of a set, in order.
[[nodiscard]] std::vector<SetPart> parts_of_set(const Chip& chip);

}  // namespace epd
