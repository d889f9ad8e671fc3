#include "core/text/escapes.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include <fmt/core.h>

#include "core/base/bytes.hpp"

namespace epd {
namespace {

struct Character {
    char32_t code = 0;
    /// 0 where the bytes are not UTF-8.
    std::size_t size = 0;
};

Character first_character(std::string_view text) {
    const std::uint8_t lead = low_byte(text.front());
    const auto size = static_cast<std::size_t>(std::countl_one(lead));
    if (size == 0) {
        return {lead, 1};
    }
    if (size == 1 || size > 4 || size > text.size()) {
        return {};
    }
    char32_t code = lead & (0x7FU >> size);
    for (const char byte : text.substr(1, size - 1)) {
        if ((low_byte(byte) & 0xC0U) != 0x80U) {
            return {};
        }
        code = code << 6U | (low_byte(byte) & 0x3FU);
    }
    constexpr std::array<char32_t, 5> lowest_of_size{0, 0, 0x80, 0x800, 0x10000};
    const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code < lowest_of_size.at(size) || code > 0x10FFFF || surrogate ? Character{}
                                                                          : Character{code, size};
}

std::string escaped_unless(std::string_view text, bool (*allowed)(char32_t)) {
    std::string result;
    result.reserve(text.size());
    while (!text.empty()) {
        const Character next = first_character(text);
        if (next.size != 0 && allowed(next.code)) {
            result += text.substr(0, next.size);
            text.remove_prefix(next.size);
        } else {
            result += fmt::format("\\x{:02X}", low_byte(text.front()));
            text.remove_prefix(1);
        }
    }
    return result;
}

}  // namespace

std::string storable(std::string_view text) {
    return escaped_unless(text, [](char32_t code) { return code != 0; });
}

std::string printable(std::string_view text) {
    return escaped_unless(text, [](char32_t code) {
        const bool control = code < 0x20 || (code >= 0x7F && code < 0xA0);
        const bool reorders_text = (code >= 0x202A && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
        return !control && !reorders_text && code != 0xFFFE && code != 0xFFFF;
    });
}

std::string printable_lines(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        const std::string_view line = text.substr(0, text.find('\n'));
        text.remove_prefix(std::min(line.size() + 1, text.size()));
        result.append(printable(line.ends_with('\r') ? line.substr(0, line.size() - 1) : line)).append("\n");
    }
    return result;
}

}  // namespace epd
