#pragma once

#include <chrono>

#include "core/sequences/startup.hpp"

// What needs the booster running: VCOM sensing and the supply detectors. Each follows a reset.

namespace epd {

/// Steps 6 to 9 of section 9.2 of SSD1619A rev 0.10, and 7 to 9 of section 10.2 of SSD1607 rev 0.20. They
/// need the clock on, and leave the sensed code in the VCOM register.
void sense_vcom(Link& link, const Drive& drive, std::chrono::seconds duration);
/// Follows the reading of that code. A chip that restarted meanwhile dropped BUSY and showed its stored code,
/// but has lost the bytes that `sense_vcom` left in its RAM.
void check_sensing_witness(Link& link);

/// The levels that 0x15 can compare VCI with, from Chip::lowest_vci_level up.
inline constexpr Millivolts highest_vci_level{2600};
inline constexpr int vci_level_step_mv = 100;

/// Whether VCI is above `level`.
[[nodiscard]] bool detect_vci(Link& link, Millivolts level);

/// The newer chips can try again after a pause; no loops means one try.
struct CoolDown {
    std::chrono::milliseconds pause{10};
    int loops = 0;
};

/// Whether the driving voltages came up.
[[nodiscard]] bool detect_hv(Link& link, const CoolDown& cool_down);
/// The same after the initial code, for a refresh: it leaves the booster on.
[[nodiscard]] bool raise_hv(Link& link);
[[nodiscard]] Error hv_failure();

}  // namespace epd
