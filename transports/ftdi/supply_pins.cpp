#include "transports/ftdi/supply_pins.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "core/base/error.hpp"
#include "transports/usb/device.hpp"

namespace epd::ftdi {
namespace {

constexpr unsigned ad7 = 7;
constexpr unsigned ac0 = 8;
constexpr unsigned ac7 = 15;

// The EEPROM's words, as libftdi's ftdi_eeprom_decode has them.
/// A byte for each channel, whose low bits are 0 for a serial port.
constexpr int mode_word = 0x00;
/// FT4232H: bits 12 to 15 turn RI# into TXDEN on channels A to D.
constexpr int rs485_word = 0x05;
/// FT232H: from here on, four bits for each AC pin.
constexpr int cbus_word = 0x0C;
/// What an erased or absent EEPROM gives.
constexpr unsigned erased_word = 0xFFFF;

/// By their codes. Those with no name leave the pin an input.
constexpr std::array<std::string_view, 16> cbus_outputs{"",
                                                        "an LED output",
                                                        "an LED output",
                                                        "an LED output",
                                                        "PWREN#",
                                                        "SLEEP#",
                                                        "a constant low",
                                                        "a constant high",
                                                        "",
                                                        "TXDEN",
                                                        "a 30 MHz clock",
                                                        "a 15 MHz clock",
                                                        "a 7.5 MHz clock"};

bool is_ft2232(const usb::Part& part) {
    return part.family == usb::Family::ft2232;
}

/// `may_be` says whether the part may be of a family.
std::string fixed_output(const Pin& pin, const std::function<bool(usb::Family)>& may_be) {
    if (pin.bit == 0 || pin.bit == 2 || pin.bit == 4) {
        return fmt::format("an FTDI part drives it as {}", pin.bit == 0   ? "TXD"
                                                           : pin.bit == 2 ? "RTS#"
                                                                          : "DTR#");
    }
    if (pin.bit == ac7 && pin.active_low && may_be(usb::Family::ft232h)) {
        return "an FT232H pulls it down";
    }
    return pin.bit == ac0 && may_be(usb::Family::ft2232) ? "an FT2232 drives it as TXDEN" : "";
}

std::string configured_output(unsigned bit, const usb::Part& part, unsigned channel,
                              const EepromReader& eeprom) {
    if (part.family == usb::Family::ft4232h) {
        const unsigned word = eeprom(rs485_word);
        const bool is_txden = bit == ad7 && word != erased_word && (word >> (12 + channel) & 1U) != 0;
        return is_txden ? "the EEPROM makes it TXDEN" : "";
    }
    const unsigned modes = eeprom(mode_word);
    if (modes != erased_word && (modes >> (8 * channel) & (is_ft2232(part) ? 0x7U : 0xFU)) != 0) {
        return "the EEPROM makes the channel a FIFO or another interface that may drive it";
    }
    if (bit < ac0) {
        return "";
    }
    const unsigned ac = bit - ac0;
    if (is_ft2232(part)) {
        const unsigned first_led = part.high_speed ? 3 : 2;
        return ac == first_led || ac == first_led + 1
                   ? fmt::format("the {} drives an LED with it", part.model)
                   : "";
    }
    const std::string_view function =
        cbus_outputs.at(eeprom(cbus_word + static_cast<int>(ac / 4)) >> (ac % 4 * 4) & 0xFU);
    return function.empty() ? "" : fmt::format("the EEPROM makes it {}", function);
}

/// `driver_of` says what drives a pin, or nothing.
std::vector<std::string> warnings_for(const Pins& pins,
                                      const std::function<std::string(const Pin&)>& driver_of) {
    std::vector<std::string> warnings;
    for (const auto& [supply, pin] : {std::pair{"VPP", pins.vpp}, {"VCI", pins.vci}}) {
        if (const std::string driver = pin ? driver_of(*pin) : ""; !driver.empty()) {
            warnings.push_back(
                fmt::format("{0} is switched by {1}, and until the adapter is opened {2}, so {0} can "
                            "be on with nobody watching; move the switch to another pin",
                            supply, pin->name, driver));
        }
    }
    return warnings;
}

bool may_have_family(const Fixture& fixture, usb::Family family) {
    const usb::Context context = usb::new_context();
    try {
        return !context || std::ranges::any_of(fixture.sockets, [&](const Socket& socket) {
            return usb::select_device(context.get(), fixture, socket).part.family == family;
        });
    } catch (const Error&) {
        // Opening the socket meets the same, and reports it.
        return true;
    }
}

}  // namespace

usb::PinMask pins_resting_low(const usb::Part& part) {
    if (is_ft2232(part)) {
        return 1U << ac0;
    }
    return part.family == usb::Family::ft232h ? 1U << ac7 : 0;
}

std::vector<std::string> supply_pin_warnings(const Fixture& fixture) {
    if (fixture.adapter != Adapter::ftdi) {
        return {};
    }
    return warnings_for(fixture.pins, [&](const Pin& pin) {
        return fixed_output(pin, [&](usb::Family family) { return may_have_family(fixture, family); });
    });
}

std::vector<std::string> supply_pin_warnings(const Pins& pins, const usb::Part& part, int channel,
                                             const EepromReader& eeprom) {
    return warnings_for(pins, [&](const Pin& pin) {
        const std::string fixed =
            fixed_output(pin, [&](usb::Family family) { return part.family == family; });
        return fixed.empty() ? configured_output(pin.bit, part, static_cast<unsigned>(channel), eeprom)
                             : fixed;
    });
}

}  // namespace epd::ftdi
