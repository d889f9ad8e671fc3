#pragma once

#include <cstddef>
#include <vector>

#include "core/chips/chip.hpp"

// A waveform file does not say what it is or which chip it is for. Only its length does.

namespace epd {

using Chips = std::span<const Chip* const>;

/// A LUT, a LUT after its opcode, a set and an image.
[[nodiscard]] std::vector<std::size_t> lengths_for(const Chip& chip);
[[nodiscard]] std::vector<std::size_t> lengths_for(Chips chips);

/// Those that take waveforms, and of them those that have Chip::claims_its_lengths.
[[nodiscard]] std::vector<const Chip*> waveform_chips();
[[nodiscard]] std::vector<const Chip*> claiming_chips();

/// By the length, or else by the framing. Never empty: what fits none is an invalid-input Error.
[[nodiscard]] std::vector<const Chip*> chips_fitting(ByteView bytes, Chips among);

/// Anything but a LUT, a set or an image of this chip is an invalid-input Error that names the chip it
/// belongs to.
void check_length(const Chip& chip, std::size_t length);

}  // namespace epd
