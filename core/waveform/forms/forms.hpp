#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "core/text/files.hpp"
#include "core/waveform/forms/text_file.hpp"

// Tells the forms of a waveform file apart, by content first and by name second.

namespace epd::forms {

/// Whether the extension is that of a form of text. Binary data under such a name is refused.
[[nodiscard]] bool is_text_name(const Path& path);

/// Nothing for a binary file. Text is never taken for binary, whatever its size or name.
[[nodiscard]] std::optional<TextFile> as_text(const Path& path, ByteView contents);

[[nodiscard]] bool looks_like_bank(const TextFile& file);

[[nodiscard]] Reading read_binary(const Path& path, ByteView contents, std::string_view array);

/// Any form of text but a bank. `array` may be empty, and `sizes` are the lengths that would make sense.
[[nodiscard]] Reading read_text_form(const TextFile& file, std::string_view array,
                                     std::span<const std::size_t> sizes);

}  // namespace epd::forms
