#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/chips/chip.hpp"

// The LUT layouts, read into one shape.

namespace epd {

/// In the order of their two-bit codes. In some layouts the last code lets VCOM float.
enum class Level { vss, vsh1, vsl, vsh2, floating };

inline constexpr std::size_t max_lut_rows = 5;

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

    /// The one row that it drives, where each has groups of its own. The other rows' levels are then VSS.
    std::optional<std::size_t> row;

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
    /// On a chip that lays a LUT out in another way for each display mode, the way in which this was read.
    std::optional<DisplayMode> mode;

    /// The groups that drive a row, and those of the row that runs for longest.
    [[nodiscard]] std::vector<Group> groups_of(std::size_t row) const;
    [[nodiscard]] std::vector<Group> longest_row() const;
    [[nodiscard]] std::int64_t frames() const;
    [[nodiscard]] bool uses(std::size_t row, Level level) const;
};

/// The display mode whose layout a set is in, on a chip that has two. Nothing in a set says so, but its rows
/// come out equally long only when they are read rightly. Nothing if that does not decide.
[[nodiscard]] std::optional<DisplayMode> likely_mode(const Chip& chip, ByteView set);

/// With no `mode`, it is read in the likely one.
[[nodiscard]] Lut decode_lut(const Chip& chip, ByteView set, std::optional<DisplayMode> mode = std::nullopt);

/// What `level` drives in this set. Nothing if the chip lacks the level or the set's code is in no table.
[[nodiscard]] std::optional<Millivolts> level_volts(const Chip& chip, ByteView set, Level level);

/// Bytes that belong together, such as one row of levels or one group's lengths.
struct SetPart {
    std::string label;
    std::size_t size = 0;
};

/// All of a set, in order.
[[nodiscard]] std::vector<SetPart> parts_of_set(const Chip& chip,
                                                std::optional<DisplayMode> mode = std::nullopt);

}  // namespace epd
