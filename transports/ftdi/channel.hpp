#pragma once

#include <cstddef>
#include <memory>
#include <string>

#include "core/base/bytes.hpp"
#include "core/base/clock.hpp"
#include "transports/usb/device.hpp"

struct ftdi_context;

namespace epd::ftdi {

/// One channel of an FTDI part, as a pipe of bytes. libftdi opens it and makes the control requests. The bulk
/// transfers are libusb's own, as libftdi does not say how much of a failed write went out.
///
/// Closing resets nothing and does not give the tty driver back, so the pins hold.
class Channel {
public:
    struct Transferred {
        std::size_t size = 0;
        /// A libusb error code. `size` can be trusted after a timeout, but not after the others.
        int status = LIBUSB_SUCCESS;
    };

    Channel();

    [[nodiscard]] libusb_context* context() const;
    /// Claims channel 0 (A) or 1 (B). Moves no pin.
    void open(const usb::Device& device, int index);
    [[nodiscard]] const std::string& description() const { return description_; }
    [[nodiscard]] int index() const;
    [[nodiscard]] unsigned read_eeprom(int word);

    /// Resets the USB device. False, with nothing done, if another of its channels is in use.
    [[nodiscard]] bool reset_device();
    /// Restarts the engine from any state, with every pin an input and both FIFOs empty.
    void restart_engine();
    [[nodiscard]] Transferred write(ByteView bytes, Duration timeout);
    /// Appends what one transfer brings. That can be nothing, or up to a packet more than `wanted`.
    void read(Bytes& into, std::size_t wanted, Duration timeout);

private:
    static void close(ftdi_context* ftdi);
    void check(int result) const;
    [[nodiscard]] Transferred transfer(int endpoint, std::span<std::uint8_t> buffer, Duration timeout);

    usb::Owned<ftdi_context, close> ftdi_;
    std::string description_;
    std::string port_;
    /// libftdi does not say why a request failed, but an earlier transfer may have.
    bool unplugged_ = false;
};

}  // namespace epd::ftdi
