#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

// Names that people type, and what to say when one is not known.

namespace epd {

using Names = std::span<const std::string_view>;

enum class Naming {
    words,  ///< options, keys and their values
    parts,  ///< chips and panels, where a name that is one character off is usually another part
};

/// The one name that `typed` is a likely slip for. Nothing if there is none, or more than one.
[[nodiscard]] std::optional<std::string_view> likely_meant(std::string_view typed, Names names,
                                                           Naming naming = Naming::words);

/// A hint for an unknown name: the one that was likely meant, or else the whole list.
[[nodiscard]] std::string suggest(std::string_view typed, Names names, Naming naming = Naming::words);

/// The index of `typed` among `names`, ignoring case. Otherwise an invalid-input Error about an unknown
/// `what`.
[[nodiscard]] std::size_t choose(std::string_view what, std::string_view typed, Names names,
                                 Naming naming = Naming::words);

}  // namespace epd
