#pragma once

#include <cstdint>
#include <optional>

#include "core/chips/chip.hpp"

// A frame lasts (gate lines + dummy lines) x line width.

namespace epd {

/// Registers 0x3A and 0x3B.
struct FrameTiming {
    std::uint8_t dummy_lines = 0;
    std::uint8_t line_width = 0;

    bool operator==(const FrameTiming&) const = default;
};

inline constexpr int max_dummy_lines = 127;
inline constexpr int max_line_width = 15;
inline constexpr int min_frame_rate_hz = 15;
inline constexpr int max_frame_rate_hz = 200;

/// Of FrameRate::group_codes.
inline constexpr int max_rate_code = 7;

/// For a chip whose LUT holds the rate. Nothing for a code that means none.
[[nodiscard]] std::optional<double> coded_rate_hz(const Chip& chip, int code);

/// False where the LUT holds the rate, or there is no LUT.
[[nodiscard]] bool has_frame_timing(const Chip& chip);

/// The widest line that reaches `rate`, as the datasheets' tables choose it. A rate that so many gate lines
/// cannot reach is an invalid-input Error naming those that they can.
[[nodiscard]] FrameTiming frame_timing(const Chip& chip, int gates, Hertz rate);

/// Nothing for codes that the datasheet gives no rate for.
[[nodiscard]] std::optional<double> frame_rate_hz(const Chip& chip, int gates, FrameTiming timing);

}  // namespace epd
