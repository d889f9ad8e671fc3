#pragma once

#include "core/base/clock.hpp"
#include "core/base/quantities.hpp"

/// The longest minimum that any of the controllers asks for on each bus.
namespace epd::usb::timing {

/// Just long enough to come before the next change.
inline constexpr Duration step{50};

/// D/C# set-up and hold (SSD1607 rev 0.20, table 13-4). It covers every chip's CS# set-up and hold too.
inline constexpr Duration setup{150};
inline constexpr Duration hold{150};
/// CS# high between two reads (SSD1680 rev 0.14, table 12-1).
inline constexpr Duration deselected{250};
/// The part of that in which the module lets go of its data pins (70 ns in SSD1607 rev 0.20, table 13-3).
inline constexpr Duration turnaround{100};

/// SSD1607 rev 0.20, tables 13-2 and 13-3: strobes of 60 ns, 140 ns of access time and a cycle of 300 ns.
inline constexpr Duration write_strobe{100};
inline constexpr Duration read_strobe{200};
inline constexpr Duration between_strobes{150};

/// Rounded up, so that the clock stays under `ceiling`.
[[nodiscard]] constexpr Duration half_period(Hertz ceiling) {
    return Duration((std::nano::den / 2 - 1) / ceiling.value + 1);
}

}  // namespace epd::usb::timing
