#pragma once

#include <optional>

#include "core/otp/unit.hpp"

// While a unit waits for a person or a program, its module may be changed. So whatever the attempt has on
// record of its OTP is read again before the work goes on.

namespace epd {

/// Throws "module-changed" unless the module still holds all that, and `crc` where that is all that was seen
/// of its waveform. A module that reads the same cannot be told from the first, so what was measured is
/// forgotten.
void require_same_module(Unit& unit, const std::optional<Bytes>& crc, bool has_burned);

}  // namespace epd
