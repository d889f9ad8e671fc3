#pragma once

#include <cstddef>
#include <optional>

#include "core/text/parsers/tokens.hpp"

// What stands to the right of an array's equals sign.

namespace epd::formats {

struct Initializer {
    /// Nested rows one after another.
    Bytes bytes;
    std::vector<std::string> notes;
    /// How many values the innermost brackets hold; 0 for strings.
    std::size_t row_size = 0;
};

/// Whether `tokens`, which must run to the `end`, begin like an array of bytes.
[[nodiscard]] bool starts_initializer(Tokens tokens, Language language);

/// How many tokens a Go type such as `[]byte`, `[30]uint8` or `LUT` has, if one stands first.
[[nodiscard]] std::size_t go_type_size(Tokens tokens);

/// Anything but literal bytes, repeated or joined, and more than `most` of them, is an invalid-input Error
/// that quotes it.
[[nodiscard]] Initializer read_initializer(const TextFile& file, Tokens tokens, Language language,
                                           std::size_t most = max_values);

}  // namespace epd::formats
