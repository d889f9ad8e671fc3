#pragma once

#include <string>
#include <vector>

#include "core/waveform/analysis.hpp"

// What looks wrong in a waveform. These are warnings, never refusals: waveforms that work on real panels hold
// codes outside the voltage tables.

namespace epd {

/// Codes outside the voltage tables, VSH1 below VSH2, and DC imbalance.
[[nodiscard]] std::vector<std::string> lint_set(const Chip& chip, ByteView set,
                                                std::optional<DisplayMode> mode = std::nullopt);

/// Those of every set in use, and gaps in the temperature coverage and sets that can never be selected.
[[nodiscard]] std::vector<std::string> lint_image(const Chip& chip, ByteView image, const Scan& scan = {});

}  // namespace epd
