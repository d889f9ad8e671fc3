#pragma once

#include "core/otp/plan.hpp"

namespace epd {

/// Puts what is to be burned where the burn command takes it from, and reads it back where the link can.
/// Starts the clock, except for VCOM, where sensing or the caller has. Returns false if the chip shows its
/// OTP in place of those registers, so that they could not be checked.
[[nodiscard]] bool stage_burn(Link& link, const Burn& plan);

}  // namespace epd
