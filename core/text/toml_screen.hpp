#pragma once

#include <string>
#include <string_view>

#include "core/text/files.hpp"

namespace epd {

/// The same document on the same lines, made safe for toml++, which recurses without limit on dotted keys and
/// whose release 3.3 has undefined behaviour on non-ASCII characters where it looks for white space.
/// Too deep a nesting, too many tables, and such characters outside strings are invalid-input Errors.
[[nodiscard]] std::string screen_toml(std::string_view text, const Path& origin);

}  // namespace epd
