#pragma once

#include <optional>

#include "core/text/parsers/cells.hpp"

// The numbers in a table's cells, and whether they are hex or decimal, which the file may not say.

namespace epd::formats {

/// `split_cells` at the file's own delimiter or else at spaces, without comments.
[[nodiscard]] std::vector<Row> cells_of_dump(const TextFile& file);

enum class Radix { hex, decimal };

/// Whether the cell is one or more numbers in any radix.
[[nodiscard]] bool is_numeric(const Cell& cell);

/// The cell's one number. `radix` applies where it has no prefix.
[[nodiscard]] std::optional<std::uint32_t> number_of(const Cell& cell, Radix radix);

/// The bytes of all `cells`. Bare digits are hex or decimal as the other values prove, or else as `stated`;
/// with neither they are an invalid-input Error.
[[nodiscard]] Bytes bytes_of_cells(const TextFile& file, const Row& cells, std::optional<Radix> stated);

}  // namespace epd::formats
