#pragma once

#include <string_view>

#include "core/bus.hpp"
#include "core/profile/fixture.hpp"
#include "transports/usb/pins.hpp"

namespace epd::usb {

/// What an adapter has to offer a fixture.
struct Pinout {
    std::string_view model;
    PinMask pins = 0;
    PinMask input_only = 0;
    PinMask sck = 0;
    PinMask mosi = 0;
    PinMask miso = 0;
    Hertz slowest_clock;
    /// Pins that are low between runs on this part, and not on every adapter of its kind.
    PinMask rests_low = 0;
};

/// Which adapter pins carry which of the module's signals.
struct Wiring {
    BusKind kind = BusKind::spi4;
    PinMask sck = 0;
    /// What the host sends on: MOSI, or D7-D0.
    PinMask data = 0;
    PinMask cs = 0;
    PinMask cs2 = 0;
    PinMask dc = 0;
    PinMask wr = 0;
    PinMask rd = 0;
    PinMask reset = 0;
    PinMask busy = 0;
    PinMask vpp = 0;
    PinMask vci = 0;
    PinMask start = 0;
    PinMask running = 0;
    PinMask pass = 0;
    PinMask fail = 0;
    PinMask active_low = 0;

    [[nodiscard]] PinMask selects() const { return cs | cs2; }
    [[nodiscard]] PinMask supplies() const { return vpp | vci; }
    [[nodiscard]] PinMask lamps() const { return running | pass | fail; }
    /// Every output that goes to the module itself.
    [[nodiscard]] PinMask module_pins() const { return sck | data | selects() | dc | wr | rd | reset; }
    /// The strobes that rest high. The 6800's E and unused strobes rest low.
    [[nodiscard]] PinMask low_strobes() const { return kind == BusKind::i8080 ? wr | rd : 0; }
    [[nodiscard]] bool is_active(PinMask pin, PinMask levels) const {
        return ((levels ^ active_low) & pin) != 0;
    }
};

/// Throws an unsupported Error for a bus that the adapter or the fixture cannot carry, and an invalid-input
/// Error for a pin or a clock that the adapter cannot give.
[[nodiscard]] Wiring wire_up(const Pins& pins, const BusSettings& settings, const Pinout& adapter);

}  // namespace epd::usb
