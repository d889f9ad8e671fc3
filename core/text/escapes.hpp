#pragma once

#include <string>
#include <string_view>

// Text from outside, made safe to store or to show.

namespace epd {

/// Valid UTF-8 with no NUL, as databases and JSON need. Any other byte becomes "\xFF", so that labels which
/// differ stay different.
[[nodiscard]] std::string storable(std::string_view text);

/// The same, with control characters spelled out too: safe in XML, in HTML and on a terminal.
[[nodiscard]] std::string printable(std::string_view text);
/// What a program printed, with every line `printable` and ended.
[[nodiscard]] std::string printable_lines(std::string_view text);

}  // namespace epd
