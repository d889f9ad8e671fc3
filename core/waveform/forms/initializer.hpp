#pragma once

#include <cstddef>
#include <optional>

#include "core/waveform/forms/tokens.hpp"

// What stands to the right of an array's equals sign.

namespace epd::forms {

struct Initializer {
    /// Nested rows one after another.
    Reading reading;
    /// How many values the innermost brackets hold; 0 for strings.
    std::size_t row_size = 0;
};

/// Whether `tokens`, which must run to the `end`, begin like an array of bytes.
[[nodiscard]] bool starts_initializer(Tokens tokens, Language language);

/// Anything but literal bytes, repeated or joined, is an invalid-input Error that quotes it.
[[nodiscard]] Initializer read_initializer(const TextFile& file, Tokens tokens, Language language);

}  // namespace epd::forms
