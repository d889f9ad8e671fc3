#pragma once

#include "core/operations/operation.hpp"

namespace epd {

struct ProgramWaveformOptions {
    Waveform image;
    bool spare = false;
    BurnOptions burn;
};

/// Section 9.3 of SSD1619A rev 0.10, and 10.3 of SSD1607 rev 0.20.
[[nodiscard]] Operation program_waveform(const Setup& setup, const ProgramWaveformOptions& options);

}  // namespace epd
