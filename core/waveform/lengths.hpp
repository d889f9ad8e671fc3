#pragma once

#include <cstddef>
#include <vector>

#include "core/chips/chip.hpp"
#include "core/waveform/forms/text_file.hpp"

// A waveform file does not say what it is or which chip it is for. Only its length does.

namespace epd {

/// A LUT, a LUT after its opcode, a set and an image; of every chip if `chip` is null.
[[nodiscard]] std::vector<std::size_t> lengths_for(const Chip* chip);

/// Never empty: a length that fits none is an invalid-input Error.
[[nodiscard]] std::vector<const Chip*> chips_fitting(std::size_t length);

/// Leaves a LUT, a set or an image of this chip, by dropping a leading 0x32 opcode if there is one. Any other
/// length is an invalid-input Error that names the chip it belongs to.
void check_length(const Chip& chip, forms::Reading& reading);

}  // namespace epd
