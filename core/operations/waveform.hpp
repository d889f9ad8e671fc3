#pragma once

#include "core/operations/operation.hpp"
#include "core/operations/waveform_goal.hpp"

namespace epd {

struct ProgramWaveformOptions {
    Waveform image;
    /// Nothing to leave the sets' VCOM as the file has it.
    std::optional<SetVcomOptions> vcom;
    /// What a golden unit's chip gives.
    std::optional<Bytes> expected_crc;
    bool spare = false;
    BurnOptions burn;
};

/// Section 9.3 of SSD1619A rev 0.10, and 10.3 of SSD1607 rev 0.20.
[[nodiscard]] Operation program_waveform(const Setup& setup, const ProgramWaveformOptions& options);

}  // namespace epd
