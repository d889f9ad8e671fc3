#pragma once

#include "core/operations/operation.hpp"

namespace epd {

/// Sends `items` after a reset, waiting for BUSY after each: "01=F9 00 00" writes, "2F/1" reads one byte,
/// and "wait=50" pauses that many milliseconds. On SSD1621 the first byte is a register's address.
/// Burn commands are refused.
[[nodiscard]] Operation raw(const Setup& setup, const std::vector<std::string>& items);

}  // namespace epd
