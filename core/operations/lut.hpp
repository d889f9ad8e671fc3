#pragma once

#include <optional>

#include "core/otp/unit.hpp"

// Which waveform drives the panel: the user's, the profile's, or the module's own.

namespace epd {

struct LutChoice {
    /// From `--lut` or the profile. Nothing for the module's own.
    std::optional<Waveform> host;
    TemperatureSource temperature;
    DisplayMode mode = DisplayMode::full;
    /// Fails a unit whose sensor gives no reading, where otherwise the set for the highest temperature
    /// applies.
    bool needs_reading = false;

    /// Whether it is settled without asking the module anything.
    [[nodiscard]] bool is_one_set() const { return host && host->kind == Waveform::Kind::set; }
};

/// Fills in what the user left open from the profile, and checks that the setup can carry the choice out.
[[nodiscard]] LutChoice choose_lut(const Setup& setup, std::optional<Waveform> given,
                                   std::optional<Temperature> forced, DisplayMode mode);

/// The chosen set, ready to be written. A module with none for its temperature is an unsupported Error.
/// This and the next follow a reset, and may use the RAM, the clock and the VCOM register.
[[nodiscard]] Drive fetch_drive(Unit& unit, const LutChoice& choice);

/// Loads the temperature, and makes sure as far as the link can that the module has a set of its own for it:
/// without one, a refresh would quietly do nothing.
[[nodiscard]] Later<void> ask_own_set_check(Unit& unit, const LutChoice& choice);

}  // namespace epd
