#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "core/text/parsers/text_file.hpp"

// Just enough of C, Go, Rust and Python to find an array and to be sure of every value in it.

namespace epd::formats {

enum class Language { c, go, rust, python };

struct Token {
    enum class Kind { word, number, string, symbol, directive, end };

    Kind kind = Kind::end;
    /// A string keeps its prefix and quotes. A directive is its name alone: "ifdef".
    std::string_view text;
    int line = 0;
    bool starts_line = false;

    [[nodiscard]] bool is(std::string_view spelling) const {
        return kind != Kind::directive && text == spelling;
    }
};

using Tokens = std::span<const Token>;

/// Without comments. The last token is the `end`; the rest point into `file`.
[[nodiscard]] std::vector<Token> tokenize(const TextFile& file, Language language);

/// Drops what #if 0 and #if 1 leave out, and turns a #define into NAME = VALUE; after a directive token. Any
/// other directive leaves only that token, so that an array around it can be refused.
[[nodiscard]] std::vector<Token> preprocess(const TextFile& file, Tokens tokens);

}  // namespace epd::formats
