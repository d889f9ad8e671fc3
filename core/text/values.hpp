#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "core/base/bytes.hpp"
#include "core/base/quantities.hpp"

// Values as people type them. Each is understood exactly or refused with an invalid-input Error that quotes
// it; the caller adds the place with Error::at.

namespace epd {

/// Without the white space at either end, no-break and ideographic spaces included.
[[nodiscard]] std::string_view trim(std::string_view text);

/// In single quotes for a message: cut short if it is long, and with control characters escaped.
[[nodiscard]] std::string quote(std::string_view text);

/// "-1.8", "-1.8V", "-1,8" or with a Unicode minus. Finer than a millivolt is refused.
[[nodiscard]] Millivolts parse_volts(std::string_view text);

/// The same forms with an optional "C", from -128 to 128. Rounds to the nearest sixteenth, and 127.9 is the
/// highest code, as in SSD1680 rev 0.14, table 6-7.
[[nodiscard]] Temperature parse_celsius(std::string_view text);

/// Decimal, or hexadecimal after "0x", within `min` and `max` inclusive.
[[nodiscard]] std::int64_t parse_integer(std::string_view text, std::int64_t min, std::int64_t max);

/// "CAFE01", "0xCAFE01", "ca fe 01", "CA:FE:01" or "0xCA, 0xFE, 0x1".
[[nodiscard]] Bytes parse_hex(std::string_view text);

}  // namespace epd
