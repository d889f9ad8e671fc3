#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/bytes.hpp"
#include "core/base/error.hpp"

// What the readers of tables and source code share.

namespace epd::formats {

/// More than any chip's image. Repeats and address gaps stop here, so a short file cannot ask for much.
inline constexpr std::size_t max_values = 8192;

struct TextLine {
    int number = 0;
    std::string_view text;

    [[nodiscard]] bool is_comment() const {
        return text.starts_with('#') || text.starts_with(';') || text.starts_with("//");
    }
};

struct TextFile {
    /// Empty where the caller puts it before each error.
    std::string name;
    /// As `decode_text` gives it.
    std::string text;

    /// An invalid-input Error at `line`, or about the whole file for line 0.
    [[nodiscard]] Error error(int line, const std::string& message, std::string hint) const;
    [[nodiscard]] Error too_long(int line, std::size_t most = max_values) const;
    /// Trimmed, without the empty ones.
    [[nodiscard]] std::vector<TextLine> lines() const;
    /// The same lines with spaces for #, // and /* */ comments.
    [[nodiscard]] TextFile without_comments() const;
};

/// Whether it starts with what a spreadsheet saves for a cell that it could not work out, such as #N/A.
[[nodiscard]] bool is_cell_error(std::string_view text);

[[nodiscard]] bool is_digit(char letter);
/// False for empty text.
[[nodiscard]] bool all_digits(std::string_view text, int radix);
/// Nothing unless all of `digits` is a number. One too large for the type gives the type's highest.
[[nodiscard]] std::optional<std::uint32_t> number_in(std::string_view digits, int radix);
/// Nothing unless `digits` is pairs of hex digits.
[[nodiscard]] std::optional<Bytes> hex_pairs(std::string_view digits);
/// The pieces between any of `separators`, without the empty ones.
[[nodiscard]] std::vector<std::string_view> words_of(std::string_view text,
                                                     std::string_view separators = " \t");

}  // namespace epd::formats
