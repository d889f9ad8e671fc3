#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "core/profile/fixture.hpp"
#include "transports/usb/parts.hpp"
#include "transports/usb/pins.hpp"

// Until it is opened an FTDI part is a serial port, whose outputs may switch a supply on. Each warning here
// is about one supply, and names its pin.

namespace epd::ftdi {

/// The pins that are low until this part is opened, and not so on every FTDI part.
[[nodiscard]] usb::PinMask pins_resting_low(const usb::Part& part);

/// For pins that can be active whatever the EEPROM holds. It claims no adapter, and looks for one only if the
/// answer depends on the part. Nothing for a fixture with another kind of adapter.
[[nodiscard]] std::vector<std::string> supply_pin_warnings(const Fixture& fixture);

/// Gives the 16-bit word at an address.
using EepromReader = std::function<unsigned(int)>;

/// For all the outputs of one channel of a part.
[[nodiscard]] std::vector<std::string> supply_pin_warnings(const Pins& pins, const usb::Part& part,
                                                           int channel, const EepromReader& eeprom);

}  // namespace epd::ftdi
