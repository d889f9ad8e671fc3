#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/text/parsers/text_file.hpp"

// The cells of a CSV file or the words of a plain dump.

namespace epd::formats {

struct Cell {
    int line = 0;
    /// Trimmed and unquoted.
    std::string text;
    /// It began with an apostrophe, which tells a spreadsheet to keep it as text.
    bool had_apostrophe = false;
};

using Row = std::vector<Cell>;

/// The commonest of comma, semicolon and tab outside quotes; nothing if there is none.
[[nodiscard]] std::optional<char> delimiter_of(std::string_view text);

/// Leaves out empty rows, and empty cells at the end of a row. With a space as `delimiter`, several count as
/// one. More than `most` cells are an invalid-input Error.
[[nodiscard]] std::vector<Row> split_cells(const TextFile& file, char delimiter, std::size_t most);

}  // namespace epd::formats
