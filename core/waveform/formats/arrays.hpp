#pragma once

#include <string_view>

#include "core/text/parsers/source.hpp"
#include "core/waveform/formats/reading.hpp"

namespace epd::formats {

/// The array called `name`, or the only one that is long enough to be a waveform.
[[nodiscard]] Reading read_array(const Source& source, std::string_view name);

/// The arrays and the numbers that could set registers.
[[nodiscard]] std::vector<ShortArray> short_values(const Source& source);

}  // namespace epd::formats
