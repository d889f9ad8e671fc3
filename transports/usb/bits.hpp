#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "core/base/bytes.hpp"

namespace epd::usb {

/// A string of bits in the order they are clocked: from the top of the first byte on.
struct Bits {
    Bytes bytes;
    std::size_t count = 0;

    [[nodiscard]] static Bits of(ByteView whole) { return {to_bytes(whole), whole.size() * 8}; }

    [[nodiscard]] bool operator[](std::size_t index) const {
        return (bytes[index / 8] & (0x80U >> (index % 8))) != 0;
    }
    void push_back(bool bit);
};

[[nodiscard]] constexpr std::array<std::uint8_t, 4> bytes_of(std::uint32_t frame) {
    return {low_byte(frame >> 24U), low_byte(frame >> 16U), low_byte(frame >> 8U), low_byte(frame)};
}

/// A 3-wire frame: nine bits a word, the first of which is 0 for the command and 1 for data.
[[nodiscard]] Bits pack_nine_bit(std::uint8_t command, ByteView data);

}  // namespace epd::usb
