#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "core/waveform/modes.hpp"

// Where a set holds a VCOM, loading it replaces the VCOM register. Firmware loads a set for every refresh, so
// that is the value that reaches the glass.

namespace epd {

/// Where in a set its VCOM is. Nothing on a chip whose sets have none.
[[nodiscard]] std::optional<std::size_t> vcom_offset(const Chip& chip);

/// The set for a full refresh at 25 C, or else the first for a full refresh that is not blank.
[[nodiscard]] std::size_t room_set(const Chip& chip, ByteView image, const DisplayModes& modes);

/// `bank` with `code` as the VCOM of `set`. The other sets keep their distance from that one; a set with no
/// VCOM counts as having the room set's. Nothing if that would put a set outside the chip's scale.
[[nodiscard]] std::optional<Bytes> with_vcom(const Chip& chip, ByteView bank, const DisplayModes& modes,
                                             std::size_t set, std::uint8_t code);

/// The VCOM of one set of an image.
[[nodiscard]] std::uint8_t vcom_of(const Chip& chip, ByteView image, std::size_t set);

}  // namespace epd
