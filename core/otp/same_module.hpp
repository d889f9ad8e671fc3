#pragma once

#include <optional>

#include "core/otp/unit.hpp"

// While a unit waits for a person or a program, its module may be changed. So whatever the attempt has on
// record of its OTP is read again before the work goes on.

namespace epd {

/// What is known of a waveform whose SHA-256 is not on record.
struct WaveformTraces {
    bool is_programmed = false;
    std::optional<Bytes> crc;
};

/// Before the first wait, since a step such as `draw` relies on the waveform and does not read it. Returns
/// whether the module has one.
[[nodiscard]] bool look_at_waveform(Unit& unit);

/// Throws `module_changed` unless the module still holds all that. A module that reads the same cannot be
/// told from the first, so what was measured is forgotten.
void require_same_module(Unit& unit, const WaveformTraces& traces, bool has_burned);

/// `change` completes "the one in the socket has ...".
[[nodiscard]] Error module_changed(const std::string& change, bool has_burned);

}  // namespace epd
