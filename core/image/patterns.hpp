#pragma once

#include "core/image/load.hpp"

namespace epd {

enum class Pattern { white, black, red, checker, bars, card };

/// In the order of Pattern.
inline constexpr std::array<std::string_view, 6> pattern_names{"white",   "black", "red",
                                                               "checker", "bars",  "card"};

/// `checker` has squares of 8 pixels, black at the origin. `card` is asymmetric and marks all four edges, so
/// that a mirrored, turned or shifted picture shows. `red` on a black and white canvas is an unsupported
/// Error. Of the options, rotation and mirroring apply.
[[nodiscard]] Picture make_pattern(Pattern pattern, const Canvas& canvas, const PictureOptions& options = {});

}  // namespace epd
