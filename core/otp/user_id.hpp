#pragma once

#include <string>
#include <string_view>

#include "core/base/bytes.hpp"

namespace epd {

/// Both pad with 00 to ten bytes. An ID that is longer, or blank, is an invalid-input Error.
[[nodiscard]] Bytes user_id_from_text(std::string_view text);
[[nodiscard]] Bytes user_id_from_bytes(Bytes bytes);

/// The ID as text without its padding, or empty if it is not printable ASCII.
[[nodiscard]] std::string id_as_text(ByteView id);

/// Hex, and the text too where there is one: `4C370000 ("L7")`.
[[nodiscard]] std::string describe_id(ByteView id);

}  // namespace epd
