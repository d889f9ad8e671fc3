#pragma once

#include "core/otp/plan.hpp"

// Putting what is to be burned where the burn command takes it from, and reading it back where the link can.

namespace epd {

/// Writes the registers that `plan`'s burn command takes. Returns false if the chip shows its OTP in their
/// place, so that they could not be checked.
[[nodiscard]] bool stage_registers(Link& link, const Burn& plan);

/// The image, and blank for the rest of the chip's plane: RAM starts random, and the array may be longer than
/// its map.
[[nodiscard]] Bytes staged_plane(const Chip& chip, const Burn& plan);

/// Throws unless the RAM holds `plane`. It moves the address counters.
void confirm_staged(Link& link, ByteView plane);

}  // namespace epd
