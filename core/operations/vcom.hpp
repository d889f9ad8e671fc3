#pragma once

#include <chrono>
#include <optional>

#include "core/operations/operation.hpp"

namespace epd {

/// The given limits over the profile's, within the chip's range.
[[nodiscard]] VcomLimits vcom_limits(const Setup& setup, std::optional<Millivolts> min,
                                     std::optional<Millivolts> max);
/// "-2.5 V to -1 V".
[[nodiscard]] std::string describe(const VcomLimits& limits);

struct SenseOptions {
    std::chrono::seconds duration{10};
    /// Each over the profile's.
    std::optional<Millivolts> min;
    std::optional<Millivolts> max;
    std::optional<Waveform> lut;
};

/// Measures VCOM and holds it against the limits.
[[nodiscard]] Operation vcom_sense(const Setup& setup, const SenseOptions& options);

struct ProgramVcomOptions {
    SenseOptions sense;
    /// In place of sensing.
    std::optional<Millivolts> volts;
    bool spare = false;
    BurnOptions burn;
};

/// Section 9.2 of SSD1619A rev 0.10, and 10.2 of SSD1607 rev 0.20.
[[nodiscard]] Operation program_vcom(const Setup& setup, const ProgramVcomOptions& options);

}  // namespace epd
