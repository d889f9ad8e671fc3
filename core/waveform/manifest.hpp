#pragma once

#include <string>

#include "core/waveform/analysis.hpp"

namespace epd {

/// A bank that builds back to exactly this image and its modes, whatever it holds. A lone set becomes a bank
/// that uses it at every temperature.
[[nodiscard]] std::string to_manifest(const Chip& chip, const Waveform& waveform, const Scan& scan = {});

}  // namespace epd
