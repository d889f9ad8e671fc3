#pragma once

#include "core/chips/chip.hpp"
#include "core/waveform/formats/reading.hpp"

// What drivers put around a LUT: its opcode, a count, or a whole sequence of commands.

namespace epd {

[[nodiscard]] bool is_framed(const Chip& chip, ByteView bytes);

/// Whether a whole set could as well be a LUT with something before it.
[[nodiscard]] bool set_may_be_framed(const Chip& chip, ByteView bytes);

/// Whether a LUT could as well be the opcode and a LUT that is cut short.
[[nodiscard]] bool lut_may_be_framed(const Chip& chip, ByteView bytes);

/// The voltages and the timing that a sequence of commands with no LUT writes. Empty if it is no such
/// sequence.
[[nodiscard]] std::map<Op, Bytes> registers_set_by(const Chip& chip, ByteView sequence);

/// Leaves the LUT or the set alone in `reading`, with the registers that a sequence writes. Bytes that can be
/// read in two ways are an invalid-input Error.
void unframe(const Chip& chip, formats::Reading& reading);

}  // namespace epd
