#pragma once

#include "core/text/parsers/text_file.hpp"
#include "core/waveform/formats/reading.hpp"

// What xxd, hexdump -C and od -Ax -tx1z print: an offset, bytes, and perhaps the same bytes as text.

namespace epd::formats {

[[nodiscard]] bool looks_like_offset_dump(const TextFile& file);

/// The offsets must follow on and the text must agree with the bytes, which catches a lost line and swapped
/// bytes.
[[nodiscard]] Reading read_offset_dump(const TextFile& file);

}  // namespace epd::formats
