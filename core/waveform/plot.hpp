#pragma once

#include <optional>
#include <string>

#include "core/waveform/analysis.hpp"

namespace epd {

/// An SVG of the temperature coverage, with `marked` shown on it, and of every set's levels.
[[nodiscard]] std::string plot(const Analysis& analysis, std::optional<Temperature> marked = {});

}  // namespace epd
