#pragma once

#include <cstddef>
#include <span>
#include <string>

#include "core/text/parsers/text_file.hpp"
#include "core/waveform/formats/reading.hpp"

// Intel HEX and Motorola S-records.

namespace epd::formats {

[[nodiscard]] bool looks_like_hex_file(const TextFile& file);

/// Gaps read as blank. Records may start late because of a base address or because the first bytes are
/// blank; `sizes`, the lengths that would make sense, decides which.
[[nodiscard]] Reading read_hex_file(const TextFile& file, std::span<const std::size_t> sizes);

/// At most 64 KiB, from address 0.
[[nodiscard]] std::string to_intel_hex(ByteView bytes);

}  // namespace epd::formats
