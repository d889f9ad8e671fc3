#pragma once

#include <cstdint>
#include <optional>

#include "core/text/parsers/tokens.hpp"

// Numbers and strings, each read as its own language reads it.

namespace epd::formats {

/// Nothing for a token that is not a whole number in `language`.
[[nodiscard]] std::optional<std::uint32_t> integer_of(const Token& token, Language language);

/// Whether C reads it as octal, and as another value than decimal would give.
[[nodiscard]] bool is_octal_in_c(const Token& token);

/// b"..." in Rust and Python; in C and Go, a string with \x in it.
[[nodiscard]] bool is_byte_string(const Token& token, Language language);

[[nodiscard]] Bytes bytes_of_string(const TextFile& file, const Token& token, Language language);

/// What stands between the quotes, escapes and all. An unclosed string is an invalid-input Error.
[[nodiscard]] std::string_view string_body(const TextFile& file, const Token& token);

}  // namespace epd::formats
