#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace epd {

using Names = std::span<const std::string_view>;

/// ASCII letters only; other bytes stay.
[[nodiscard]] std::string to_lower(std::string_view text);

/// The name that `typed` is most likely a slip for, if any is close.
[[nodiscard]] std::optional<std::string_view> nearest(std::string_view typed, Names names);

/// A hint for an unknown name: the nearest one, or else the whole list.
[[nodiscard]] std::string suggest(std::string_view typed, Names names);

/// The index of `typed` among `names`, ignoring case. Otherwise an invalid-input Error about an unknown
/// `what`.
[[nodiscard]] std::size_t choose(std::string_view what, std::string_view typed, Names names);

}  // namespace epd
