#pragma once

#include <cstddef>

#include "core/base/clock.hpp"
#include "core/base/quantities.hpp"
#include "transports/usb/bits.hpp"
#include "transports/usb/pins.hpp"

namespace epd::usb {

/// Turns pin changes and SPI mode 0 shifts into an adapter's own instructions, and piles them up. It does no
/// I/O. Whatever is read comes back later, in order, from whoever sends the pile.
class Encoder : public Interface {
public:
    /// As they will be once the pile has run.
    [[nodiscard]] virtual PinState pins() const = 0;
    /// Sets the pins, changed or not, and keeps them so for at least `hold`.
    virtual void drive(PinState pins, Duration hold) = 0;
    /// Reads the byte of pins that has `pin` in it.
    virtual void sample(PinMask pin) = 0;

    virtual void set_clock(Hertz ceiling) = 0;
    virtual void send(const Bits& bits) = 0;
    /// Sends, and lets go of SDA as soon after the last rising edge as the adapter can.
    virtual void send_and_release(const Bits& bits) = 0;
    virtual void receive(std::size_t count) = 0;
    /// Sends and reads at once.
    virtual void exchange(ByteView bytes) = 0;
};

}  // namespace epd::usb
