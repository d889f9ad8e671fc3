#include "transports/ftdi/channel.hpp"

#include <algorithm>
#include <cerrno>

#include <fmt/core.h>
#include <ftdi.h>

#include "transports/usb/bridge.hpp"
#include "transports/usb/errors.hpp"
#include "transports/usb/reset.hpp"

namespace epd::ftdi {
namespace {

constexpr unsigned char latency_ms = 2;
/// Every packet from the chip starts with the modem status.
constexpr std::size_t status_size = 2;
constexpr std::size_t longest_read = std::size_t{16} << 10U;

int libusb_status_of_open(int result) {
    switch (result) {
    case -4:
    case -8:
        return LIBUSB_ERROR_ACCESS;
    case -5:
        return LIBUSB_ERROR_BUSY;
    default:
        return LIBUSB_ERROR_IO;
    }
}

}  // namespace

Channel::Channel() : ftdi_(ftdi_new()) {
    if (!ftdi_) {
        throw usb::no_usb();
    }
}

void Channel::close(ftdi_context* ftdi) {
    ftdi_usb_close(ftdi);
    ftdi_free(ftdi);
}

libusb_context* Channel::context() const {
    return ftdi_->usb_ctx;
}

void Channel::open(const usb::Device& device, int index) {
    description_ = device.description();
    port_ = device.port;
    if (device.part.channels > 1) {
        description_ += fmt::format(", channel {:c}", 'A' + index);
    }
    check(ftdi_set_interface(ftdi_.get(), index == 0 ? INTERFACE_A : INTERFACE_B));
    ftdi_->module_detach_mode = AUTO_DETACH_SIO_MODULE;
    ftdi_->usb_read_timeout = ftdi_->usb_write_timeout = static_cast<int>(usb::timeout_ms(usb::patience));
    // libftdi 1.5 keeps this for the HA and HP parts, which it does not know. With its own default it would
    // leave the channel out of the baud rate request that it opens with.
    ftdi_->type = TYPE_2232H;
    // It tells a busy part from a forbidden one by errno, which it does not clear.
    errno = 0;
    if (const int result = ftdi_usb_open_dev(ftdi_.get(), device.device.get()); result < 0) {
        throw usb::cannot_open(description_, libusb_status_of_open(result));
    }
}

int Channel::index() const {
    return ftdi_->interface;
}

unsigned Channel::read_eeprom(int word) {
    unsigned short value = 0;
    check(ftdi_read_eeprom_location(ftdi_.get(), word, &value));
    return value;
}

bool Channel::reset_device() {
    const int status = usb::reset_unless_shared(ftdi_->usb_dev, port_, index());
    if (status != LIBUSB_SUCCESS && status != LIBUSB_ERROR_BUSY) {
        throw usb::transfer_failed(description_, status);
    }
    return status == LIBUSB_SUCCESS;
}

void Channel::restart_engine() {
    // Between the two mode requests the part is a UART: nothing may be left to go out on SCK, and nothing
    // else is asked of it until it has let go of its pins again.
    check(ftdi_tcoflush(ftdi_.get()));
    check(ftdi_set_bitmode(ftdi_.get(), 0, BITMODE_RESET));
    check(ftdi_set_bitmode(ftdi_.get(), 0, BITMODE_MPSSE));
    check(ftdi_set_latency_timer(ftdi_.get(), latency_ms));
    check(ftdi_set_event_char(ftdi_.get(), 0, 0));
    check(ftdi_set_error_char(ftdi_.get(), 0, 0));
    check(ftdi_tcioflush(ftdi_.get()));
}

Channel::Transferred Channel::write(ByteView bytes, Duration timeout) {
    const SteadyClock clock;
    const Duration deadline = clock.now() + timeout;
    // libusb has one signature for both directions, and leaves an OUT buffer as it is.
    const std::span buffer(const_cast<std::uint8_t*>(bytes.data()), bytes.size());
    std::size_t sent = 0;
    while (sent < buffer.size()) {
        const auto [size, status] = transfer(ftdi_->in_ep, buffer.subspan(sent), timeout);
        sent += size;
        if (status != LIBUSB_SUCCESS) {
            return {sent, status};
        }
        if (size == 0 && clock.now() > deadline) {
            return {sent, LIBUSB_ERROR_TIMEOUT};
        }
    }
    return {sent, LIBUSB_SUCCESS};
}

void Channel::read(Bytes& into, std::size_t wanted, Duration timeout) {
    // No more packets than needed: after a full one, the transfer would wait for the latency timer.
    const std::size_t packet_size = ftdi_->max_packet_size;
    const std::size_t packets = (wanted - 1) / (packet_size - status_size) + 1;
    Bytes buffer(std::min(packets * packet_size, longest_read));
    const auto [size, status] = transfer(ftdi_->out_ep, buffer, timeout);
    if (status != LIBUSB_SUCCESS) {
        throw usb::transfer_failed(description_, status);
    }
    for (ByteView rest = ByteView(buffer).first(size); rest.size() > status_size;) {
        const ByteView packet = rest.first(std::min(rest.size(), packet_size));
        append(into, packet.subspan(status_size));
        rest = rest.subspan(packet.size());
    }
}

/// libftdi names the endpoints as the chip sees them, so `in_ep` is the one written to. A transfer that a
/// signal interrupts is merely short.
Channel::Transferred Channel::transfer(int endpoint, std::span<std::uint8_t> buffer, Duration timeout) {
    int size = 0;
    const int status = libusb_bulk_transfer(ftdi_->usb_dev, low_byte(endpoint), buffer.data(),
                                            static_cast<int>(buffer.size()), &size, usb::timeout_ms(timeout));
    if (status == LIBUSB_ERROR_PIPE) {
        // A halted endpoint takes nothing until then, not even what switches VPP off.
        libusb_clear_halt(ftdi_->usb_dev, low_byte(endpoint));
    }
    unplugged_ = unplugged_ || status == LIBUSB_ERROR_NO_DEVICE;
    return {static_cast<std::size_t>(size), status == LIBUSB_ERROR_INTERRUPTED ? LIBUSB_SUCCESS : status};
}

void Channel::check(int result) const {
    if (result < 0) {
        throw usb::transfer_failed(description_, unplugged_ ? LIBUSB_ERROR_NO_DEVICE : LIBUSB_ERROR_IO);
    }
}

}  // namespace epd::ftdi
