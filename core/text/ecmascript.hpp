#pragma once

#include <string>
#include <string_view>

namespace epd {

/// Rewrites a regular expression over bytes from ECMAScript's syntax, as C++ has it, into PCRE2's. The two
/// give other meanings to `.`, `$`, `[]`, `a++` and most escaped letters. What only PCRE2 has is refused.
/// Throws std::invalid_argument, and leaves some mistakes for PCRE2 to find.
[[nodiscard]] std::string pcre2_from_ecmascript(std::string_view pattern);

}  // namespace epd
