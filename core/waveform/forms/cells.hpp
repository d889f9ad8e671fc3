#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/waveform/forms/text_file.hpp"

// The cells of a CSV file or the words of a plain dump, and the numbers in them.

namespace epd::forms {

struct Cell {
    int line = 0;
    /// Trimmed and unquoted.
    std::string text;
};

using Row = std::vector<Cell>;

/// Splits at the commonest of comma, semicolon and tab, or else at spaces. Leaves out comments, empty rows
/// and empty cells at the end of a row.
[[nodiscard]] std::vector<Row> split_cells(const TextFile& file);

enum class Radix { hex, decimal };

/// Whether the cell is one or more numbers in any radix.
[[nodiscard]] bool is_numeric(const Cell& cell);

/// The cell's one number. `radix` applies where it has no prefix.
[[nodiscard]] std::optional<std::uint32_t> number_of(const Cell& cell, Radix radix);

/// The bytes of all `cells`. Bare digits are hex or decimal as the other values prove, or else as `stated`;
/// with neither they are an invalid-input Error.
[[nodiscard]] Bytes bytes_of_cells(const TextFile& file, const Row& cells, std::optional<Radix> stated);

}  // namespace epd::forms
