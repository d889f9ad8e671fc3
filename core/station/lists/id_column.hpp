#pragma once

#include <string>
#include <variant>

#include "core/text/parsers/cells.hpp"

// Finding the IDs among the columns of a list.

namespace epd {

/// None, a number from 1, or a heading.
using ColumnChoice = std::variant<std::monostate, std::size_t, std::string>;

struct IdColumn {
    formats::Row cells;
    /// What the column has above its heading: titles, if all is well.
    formats::Row above_heading;
};

struct ColumnRules {
    /// Commas between single bytes then do not divide columns.
    bool hex = false;
    /// Whether a number and a space before each ID are taken for a column.
    bool guesses = true;
};

/// Several columns and no choice, or a row that lacks its ID, is an invalid-input Error.
[[nodiscard]] IdColumn read_id_column(const formats::TextFile& file, const ColumnChoice& choice,
                                      ColumnRules rules);

}  // namespace epd
