#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <libusb.h>

#include "core/base/clock.hpp"
#include "transports/usb/parts.hpp"

namespace epd::usb {

/// A pointer that a C library's function frees.
template <auto release>
struct Releaser {
    void operator()(auto* pointer) const { release(pointer); }
};
template <typename Object, auto release>
using Owned = std::unique_ptr<Object, Releaser<release>>;

using Context = Owned<libusb_context, libusb_exit>;
using Handle = Owned<libusb_device_handle, libusb_close>;

/// Null on a system without USB.
[[nodiscard]] Context new_context();

/// A libusb timeout, which must not be 0: that would wait for ever.
[[nodiscard]] inline unsigned timeout_ms(Duration duration) {
    return static_cast<unsigned>(std::chrono::ceil<std::chrono::milliseconds>(duration).count()) + 1;
}

/// An attached adapter, usable or not. It must not outlive its context.
struct Device {
    Owned<libusb_device, libusb_unref_device> device;
    Part part;
    UsbId id;
    std::string port;
    std::uint8_t serial_index = 0;
    /// What `probe` found: the serial number, and a libusb error code if it could not be opened.
    std::string serial;
    int status = LIBUSB_SUCCESS;

    /// Opens it just long enough to read the serial number, which disturbs no other user of it.
    void probe();
    /// Opens it and takes an interface from the kernel. One that another program has is an Error.
    [[nodiscard]] Handle claim(int interface_number) const;
    /// "FT232H at 1-4.2, serial FT5X2K1".
    [[nodiscard]] std::string description() const;
};

/// Every FTDI and CH341 device by port, and those with the ID `custom`, taken to be of `custom_kind`.
[[nodiscard]] std::vector<Device> find_devices(libusb_context* context, std::optional<UsbId> custom,
                                               Adapter custom_kind);

/// The socket's adapter, probed, usable and with the socket's channel. Otherwise an Error that says why not.
[[nodiscard]] Device select_device(libusb_context* context, const Fixture& fixture, const Socket& socket);

}  // namespace epd::usb
