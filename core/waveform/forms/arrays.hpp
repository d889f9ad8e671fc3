#pragma once

#include <optional>
#include <string_view>

#include "core/waveform/forms/tokens.hpp"

namespace epd::forms {

/// The bytes of the array called `name` in a source file, or of the only one long enough to be a waveform.
/// "NAME:LINE" chooses among arrays of one name. Nothing if the file has no array at all.
[[nodiscard]] std::optional<Reading> read_array(const TextFile& file, Language language,
                                                std::string_view name);

}  // namespace epd::forms
