#pragma once

#include <optional>

#include "core/operations/operation.hpp"
#include "core/operations/sensing.hpp"

namespace epd {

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
