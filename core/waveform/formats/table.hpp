#pragma once

#include <optional>

#include "core/waveform/formats/radix.hpp"
#include "core/waveform/formats/reading.hpp"

namespace epd::formats {

/// CSV or a plain dump, row by row. Title rows, an index column and columns of text are left out, and the
/// notes say so. `stated` is the radix where the file's name or place gives one.
[[nodiscard]] Reading read_table(const TextFile& file, std::optional<Radix> stated);

}  // namespace epd::formats
