#pragma once

#include "core/otp/plan.hpp"

// Putting what is to be burned where the burn command takes it from, and reading it back where the link can.

namespace epd {

/// Writes the registers that `plan`'s burn command takes. Returns false if the chip shows its OTP in their
/// place, so that they could not be checked.
[[nodiscard]] bool stage_registers(Link& link, const Burn& plan);

/// Writes the image into the full window, and blanks the rest of the plane: RAM starts random, and the array
/// may be longer than its map. Returns what was written.
[[nodiscard]] Bytes stage_image(Link& link, const Burn& plan);

/// Throws unless the RAM holds that. It moves the address counters.
void confirm_staged(Link& link, ByteView staged);

}  // namespace epd
