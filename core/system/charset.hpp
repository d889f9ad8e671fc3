#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace epd {

struct Charset {
    /// As iconv spells it.
    const char* name;
    /// Bytes to step over when one character cannot be converted.
    std::size_t step;
};

struct Converted {
    std::string text;
    /// Characters that could not be converted.
    std::size_t replaced = 0;
};

/// A character set that this system lacks is an invalid-input Error.
[[nodiscard]] Converted convert_text(std::string_view input, const Charset& from, const Charset& to,
                                     std::string_view replacement);

}  // namespace epd
