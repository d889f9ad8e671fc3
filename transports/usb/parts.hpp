#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "core/profile/fixture.hpp"

namespace epd::usb {

/// FTDI parts whose pins do the same until the adapter is opened.
enum class Family { other, ft232h, ft2232, ft4232h };

/// A model of adapter chip.
struct Part {
    Adapter kind = Adapter::ftdi;
    std::string_view model;
    /// How many channels can serve a socket.
    int channels = 0;
    /// FTDI only: pins of a channel, the chip-to-host FIFO, and whether it has the 60 MHz engine.
    unsigned pin_count = 0;
    std::size_t reply_fifo_size = 0;
    bool high_speed = false;
    Family family = Family::other;
    /// With no channels: why not, and what to do.
    std::string_view obstacle;
    std::string_view remedy;
};

/// The part behind an ID of FTDI's or WCH's own, given its bcdDevice; nothing for any other device.
[[nodiscard]] std::optional<Part> identify(UsbId id, std::uint16_t release);

/// The part that an adapter is, whatever ID its EEPROM gives it. Only bcdDevice tells FTDI's apart.
[[nodiscard]] Part identify(Adapter kind, std::uint16_t release);

}  // namespace epd::usb
