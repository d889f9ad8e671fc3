#pragma once

#include "core/text/toml.hpp"
#include "core/waveform/load.hpp"

// A bank manifest: the sets and temperature ranges of one OTP image. docs/formats.md describes the file.

namespace epd {

[[nodiscard]] const Chip& chip_of_bank(const TomlTable& bank);

/// Refuses a bank for another chip than `chip`.
[[nodiscard]] Waveform build_bank(InputFiles& files, const TomlTable& bank, const Chip& chip,
                                  const WaveformRequest& request);

}  // namespace epd
