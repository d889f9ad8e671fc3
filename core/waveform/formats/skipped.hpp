#pragma once

#include "core/waveform/formats/radix.hpp"

// What may be left out of a table as mere words, and what must not.

namespace epd::formats {

/// Refuses a row that is to be skipped whole, if it holds what could be a waveform's values.
void require_no_values(const TextFile& file, const Row& row);

/// The same for a label or a remark beside values, which may name a byte, as "Gate (0x03)" does.
void require_only_label(const TextFile& file, const Row& row, const Cell& cell);

}  // namespace epd::formats
