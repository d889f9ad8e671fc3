#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "core/text/parsers/tokens.hpp"

// Where a source file names its arrays.

namespace epd::formats {

struct Declaration {
    /// Empty for a file that is only a list.
    std::string_view name;
    int line = 0;
    /// What stands for each dimension, outermost first; empty for [].
    std::vector<Tokens> sizes;
    /// From the initializer to the end of the file.
    Tokens value;
    /// Its values stand in a cast or a call, or have no brackets. It cannot be read, but it must not be
    /// overlooked: another array of the file would be taken for the only one.
    bool is_wrapped = false;
    bool is_macro = false;
};

/// Every place where a name is given an array or a long list of numbers, in the order of the file.
[[nodiscard]] std::vector<Declaration> find_declarations(const TextFile& file, Tokens tokens,
                                                         Language language);

/// Where one name stands among the tokens.
using Places = std::span<const std::size_t>;

/// The value of a size that is a number, or a constant that the file sets to one number at `uses`.
[[nodiscard]] std::optional<std::size_t> size_value(Tokens size, Tokens tokens, Places uses,
                                                    Language language);

/// The line of the first statement after `array` that changes it, such as `lut[3] = 5` or `lut += more`.
[[nodiscard]] std::optional<int> line_that_changes(const Declaration& array, Tokens tokens, Places uses);

}  // namespace epd::formats
