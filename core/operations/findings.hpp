#pragma once

#include <optional>

#include "core/otp/plan.hpp"
#include "core/otp/unit.hpp"

// The findings that several operations report, so that each has one key and one wording.

namespace epd {

void note_vcom(Unit& unit, std::optional<std::uint8_t> code,
               const std::optional<VcomLimits>& limits = std::nullopt);
/// The VCOM that firmware gets; nothing if it cannot be read. Warns if another one is burned.
void note_vcom_in_use(Unit& unit, std::optional<std::uint8_t> code,
                      const std::optional<VcomLimits>& limits = std::nullopt);
void note_user_id(Unit& unit, ByteView id);
void note_slot(Unit& unit, Slot slot);
void note_celsius(Unit& unit, std::optional<double> celsius,
                  const std::optional<Limits>& limits = std::nullopt);
/// Nothing for a CRC that was not read.
void note_crc(Unit& unit, const std::optional<Bytes>& crc);
/// The version, display-mode and ping-pong parts of 0x37, as the chip has them.
void note_options(Unit& unit, const Registers& registers);
/// The last two of those, as far as they are stated.
void note_modes(Unit& unit, const DisplayModes& modes);
/// Warns of the sets that seem laid out for another display mode than `registers` give it.
void check_layouts(Unit& unit, ByteView image, const Registers& registers);
void note_method(Unit& unit, Method method);
/// Says what `reading` cannot show of `image`, if anything.
void note_not_compared(Unit& unit, const WaveformReading& reading, ByteView image);

}  // namespace epd
