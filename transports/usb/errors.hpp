#pragma once

#include <string>
#include <string_view>

#include "core/base/error.hpp"

/// The station errors of every adapter. `adapter` is its description, and `status` a libusb error code.
namespace epd::usb {

[[nodiscard]] Error missing(const std::string& message, std::string hint);
[[nodiscard]] Error no_usb();
[[nodiscard]] Error cannot_open(std::string_view adapter, int status);
[[nodiscard]] Error transfer_failed(std::string_view adapter, int status);
/// The transfers worked, but the replies were not those that were due.
[[nodiscard]] Error out_of_step(std::string_view adapter);

}  // namespace epd::usb
