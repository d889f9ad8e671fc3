#pragma once

#include <string_view>

#include "core/base/error.hpp"

namespace epd::spidev {

/// `number` is an errno, and `group` the one that owns such devices on Raspberry Pi OS.
[[nodiscard]] Error cannot_open(std::string_view device, std::string_view group, int number);
[[nodiscard]] Error call_failed(std::string_view device, int number);

}  // namespace epd::spidev
