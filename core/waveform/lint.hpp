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

/// Those of every set in use, gaps in the temperature coverage, sets that can never be selected, and modes
/// that are missing.
[[nodiscard]] std::vector<std::string> lint_image(const Chip& chip, ByteView image,
                                                  const DisplayModes& modes = {});

/// The sets that seem laid out for another display mode than the one that a chip will run them in.
[[nodiscard]] std::vector<std::string> lint_layouts(const Chip& chip, ByteView image, SetBits mode_2_sets);

}  // namespace epd
