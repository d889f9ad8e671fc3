#pragma once

#include <optional>

#include "core/otp/unit.hpp"

// Holding a chip's CRC against a golden unit's. The polynomial is not public, so no host can compute one.

namespace epd {

/// Refuses a value that is no CRC, and a setup that can read none.
void check_golden_crc(const Setup& setup, const std::optional<Bytes>& expected);

/// `option` is the one that asked for it; empty for the crc command.
[[nodiscard]] Error no_crc(std::string_view option);

/// Reads and notes the CRC, and fails the unit if it is not the `expected` one. Follows a reset.
void require_crc(Unit& unit, const std::optional<Bytes>& expected, std::string_view option);

}  // namespace epd
