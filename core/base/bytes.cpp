#include "core/base/bytes.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace epd {

std::string to_hex(ByteView bytes, std::string_view separator) {
    return fmt::format("{:02X}", fmt::join(bytes, separator));
}

bool is_blank(ByteView bytes) {
    return std::ranges::all_of(bytes, [](std::uint8_t byte) { return byte == 0; });
}

bool is_subset(ByteView part, ByteView whole) {
    return std::ranges::equal(part, whole, [](std::uint8_t a, std::uint8_t b) { return (a & b) == a; });
}

}  // namespace epd
