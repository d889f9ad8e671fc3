#pragma once

#include <functional>
#include <optional>

#include "core/otp/unit.hpp"

namespace epd {

/// Drives the panel with the LUT that is loaded, and judges the refresh as far as the link can. `drive` is
/// that LUT, if it is known. `restore_ram` runs after the refresh, before the chip is put to sleep.
void refresh_and_judge(Unit& unit, DisplayMode mode, const std::optional<Drive>& drive,
                       const std::function<void()>& restore_ram = {});

}  // namespace epd
