#pragma once

#include <string>

#include <libusb.h>

namespace epd::usb {

/// Resets the whole device at `port`, of which `handle` has claimed `own_interface`. Returns a libusb error
/// code, which is LIBUSB_ERROR_BUSY if another interface is in use and nothing was done.
[[nodiscard]] int reset_unless_shared(libusb_device_handle* handle, const std::string& port,
                                      int own_interface);

}  // namespace epd::usb
