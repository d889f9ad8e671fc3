#pragma once

#include <optional>

#include "core/otp/unit.hpp"

namespace epd {

/// Drives the panel with the LUT that is loaded, and judges the refresh as far as the link can. `drive` is
/// that LUT, if it is known.
void refresh_and_judge(Unit& unit, DisplayMode mode, const std::optional<Drive>& drive);

}  // namespace epd
