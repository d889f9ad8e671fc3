#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "core/text/files.hpp"
#include "core/waveform/forms/text_file.hpp"

// Tells the forms of a waveform file apart, by content first and by name second.

namespace epd::forms {

/// Whether an image of that name is written as Intel HEX, and not as binary.
[[nodiscard]] bool is_hex_image_name(const Path& path);
/// Refuses any other name for text, since the file could not be read back.
void check_image_name(const Path& path);
void write_image(const Path& path, ByteView image);

/// Nothing for a binary file. Text is never taken for binary, whatever its size or name.
[[nodiscard]] std::optional<TextFile> as_text(const Path& path, ByteView contents);

[[nodiscard]] bool looks_like_bank(const TextFile& file);

[[nodiscard]] Reading read_binary(const Path& path, ByteView contents, std::string_view array);

/// Any form of text but a bank. `array` may be empty, and `sizes` are the lengths that would make sense.
[[nodiscard]] Reading read_text_form(const TextFile& file, std::string_view array,
                                     std::span<const std::size_t> sizes);

}  // namespace epd::forms
