#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/chips/chip.hpp"

// The waveform OTP image: its sets, their temperature ranges, and the chip's search among them.

namespace epd {

/// A set applies when above < T <= up_to.
struct TemperatureRange {
    Temperature above;
    Temperature up_to;

    [[nodiscard]] bool contains(Temperature t) const { return above < t && t <= up_to; }
    [[nodiscard]] bool empty() const { return up_to <= above; }
    bool operator==(const TemperatureRange&) const = default;
};

/// Every bit set: any set may be chosen.
inline constexpr std::uint64_t any_set = ~std::uint64_t{0};

[[nodiscard]] Bytes encode_range(TemperatureRange range);
/// The table at the end of an image, three bytes a range.
[[nodiscard]] std::vector<TemperatureRange> decode_ranges(ByteView table);
[[nodiscard]] std::vector<TemperatureRange> ranges_of(const Chip& chip, ByteView image);
[[nodiscard]] ByteView set_of(const Chip& chip, ByteView image, std::size_t index);

/// The set that the chip loads: the last match among the `candidates` (bit n for set n), else the default set
/// where the chip has one.
[[nodiscard]] std::optional<std::size_t> select_set(const Chip& chip,
                                                    const std::vector<TemperatureRange>& ranges,
                                                    Temperature temperature,
                                                    std::uint64_t candidates = any_set);

/// One line for each set or range in which two images differ, with the offsets and values of the first few
/// bytes: "set 3: byte 17 (offset 494) is 00, expected 40".
[[nodiscard]] std::vector<std::string> describe_differences(const Chip& chip, ByteView found,
                                                            ByteView expected);

}  // namespace epd
