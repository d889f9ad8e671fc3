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

/// "above 5 C up to 30 C".
[[nodiscard]] std::string to_string(TemperatureRange range);

/// Bit n stands for set n.
using SetBits = std::uint64_t;

inline constexpr SetBits any_set = ~SetBits{0};

[[nodiscard]] constexpr SetBits bit_of_set(std::size_t set) {
    return SetBits{1} << set;
}
[[nodiscard]] std::vector<std::size_t> sets_in(SetBits sets);
/// "set 3" or "sets 3, 4, 5".
[[nodiscard]] std::string name_sets(SetBits sets);

[[nodiscard]] Bytes encode_range(const Chip& chip, TemperatureRange range);
/// The table at the end of an image.
[[nodiscard]] std::vector<TemperatureRange> decode_ranges(const Chip& chip, ByteView table);
/// In the order stored: where the chip has a default set, the first belongs to set 1.
[[nodiscard]] std::vector<TemperatureRange> ranges_of(const Chip& chip, ByteView image);
[[nodiscard]] ByteView set_of(const Chip& chip, ByteView image, std::size_t index);

/// Where the range of a set lies in an image. The default set has none.
[[nodiscard]] std::optional<std::size_t> range_offset(const Chip& chip, std::size_t set);
[[nodiscard]] std::optional<TemperatureRange> range_of(const Chip& chip, ByteView image, std::size_t set);

/// The sets that have a burned bit, in themselves or in their range.
[[nodiscard]] std::vector<std::size_t> sets_in_use(const Chip& chip, ByteView image);
[[nodiscard]] SetBits bits_in_use(const Chip& chip, ByteView image);

/// The chip's search: the last match among the `candidates`, else the default set where the chip has one.
[[nodiscard]] std::optional<std::size_t> select_set(const Chip& chip,
                                                    const std::vector<TemperatureRange>& ranges,
                                                    Temperature temperature, SetBits candidates = any_set);

/// Temperatures that all select the same set, or none.
struct CoverageSpan {
    TemperatureRange range;
    std::optional<std::size_t> set;
};

/// Every temperature that a range can hold, coldest first.
[[nodiscard]] std::vector<CoverageSpan> coverage_of(const Chip& chip, ByteView image,
                                                    SetBits candidates = any_set);

/// One line for each set or range in which two images differ, with the offsets and values of the first few
/// bytes: "set 3: byte 17 (offset 494) is 00, expected 40".
[[nodiscard]] std::vector<std::string> describe_differences(const Chip& chip, ByteView found,
                                                            ByteView expected);

}  // namespace epd
