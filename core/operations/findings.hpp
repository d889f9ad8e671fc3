#pragma once

#include <optional>

#include "core/otp/plan.hpp"
#include "core/unit.hpp"

// The findings that several operations report, so that each has one key and one wording.

namespace epd {

void record_vcom(Unit& unit, std::optional<std::uint8_t> code,
                 const std::optional<VcomLimits>& limits = std::nullopt);
void record_user_id(Unit& unit, ByteView id);
void record_slot(Unit& unit, Slot slot);
void record_celsius(Unit& unit, std::optional<double> celsius,
                    const std::optional<Limits>& limits = std::nullopt);
/// Nothing for a CRC that was not read.
void record_crc(Unit& unit, const std::optional<Bytes>& crc);
/// The version, display-mode and ping-pong parts of 0x37, as the chip has them.
void record_options(Unit& unit, const Registers& registers);
/// Says what a comparison with `image` cannot see, if anything.
void record_not_compared(Unit& unit, ByteView image);

}  // namespace epd
