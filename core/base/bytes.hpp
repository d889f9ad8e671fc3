#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace epd {

using Bytes = std::vector<std::uint8_t>;
using ByteView = std::span<const std::uint8_t>;

/// The low eight bits of any integer.
template <typename Integer>
[[nodiscard]] constexpr std::uint8_t low_byte(Integer value) {
    return static_cast<std::uint8_t>(value);
}

[[nodiscard]] inline Bytes to_bytes(ByteView view) {
    return {view.begin(), view.end()};
}

inline void append(Bytes& to, ByteView more) {
    for (const std::uint8_t byte : more) {
        to.push_back(byte);
    }
}

/// Upper-case digits with no prefix.
[[nodiscard]] std::string to_hex(ByteView bytes, std::string_view separator = "");

/// Whether every bit is 0, as unburned OTP reads.
[[nodiscard]] bool is_blank(ByteView bytes);

/// Whether `whole` has the length of `part` and every bit that `part` has.
[[nodiscard]] bool is_subset(ByteView part, ByteView whole);

/// Lower-case digits, as sha256sum prints them.
[[nodiscard]] std::string sha256(ByteView bytes);

}  // namespace epd
