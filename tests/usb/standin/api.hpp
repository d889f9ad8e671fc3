#pragma once

// The types that libusb.h leaves opaque.

#include <list>
#include <mutex>
#include <vector>

#include "tests/usb/standin/device.hpp"

namespace epd::standin {

/// A transfer from its submission to its callback.
struct Flight {
    libusb_transfer* transfer = nullptr;
    Device* device = nullptr;
    int interface = 0;
    Request request;
};

}  // namespace epd::standin

/// It lives as long as its context, so references need no counting.
struct libusb_device {
    libusb_context* context;
    epd::standin::Device* device;
};

struct libusb_context {
    std::vector<libusb_device> devices;
    /// Guards `flights`, and is taken before any device's lock.
    std::mutex mutex;
    std::list<epd::standin::Flight> flights;
};

struct libusb_device_handle {
    libusb_device* parent;
    epd::standin::Device& device;
    bool auto_detach = false;
    int plugging = device.plugging();

    /// A handle does not outlast an unplugging.
    [[nodiscard]] bool is_alive() const { return device.present() && plugging == device.plugging(); }
};

namespace epd::standin {

/// `context`, or the default one for null.
[[nodiscard]] libusb_context& context_or_default(libusb_context* context);

/// Ends the transfers of a handle that is being closed.
void abandon_transfers(libusb_device_handle& handle);

}  // namespace epd::standin
