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
    /// Refuses a unit for whose temperature the host's waveform has several sets of unknown modes.
    bool needs_modes = false;
    /// The profile's init is sent before the module loads its own set, so a 0x37 in it gives the modes.
    bool follows_init = false;

    /// Whether it is settled without asking the module anything.
    [[nodiscard]] bool is_one_set() const { return host && host->kind == Waveform::Kind::set; }
};

/// The remedy for a module that has no waveform.
[[nodiscard]] std::string how_to_get_lut(const Chip& chip);

/// The refusal of a VCOM that might be worked from a partial set. Does nothing unless `sets_in_doubt` has
/// any.
void require_modes(const Chip& chip, const Waveform& bank, Temperature temperature, Outcome outcome);

/// Fills in what the user left open from the profile, and checks that the setup can carry the choice out.
[[nodiscard]] LutChoice choose_lut(const Setup& setup, std::optional<Waveform> given,
                                   std::optional<Temperature> forced, DisplayMode mode);

/// The chosen set, ready to be written. A module with none for its temperature is an unsupported Error.
/// This and the others follow a reset, and may use the RAM, the clock and the VCOM register.
[[nodiscard]] Drive fetch_drive(Unit& unit, const LutChoice& choice);

/// The module's own set, with the temperature left in its register. Nothing on a chip that cannot show it.
[[nodiscard]] std::optional<Drive> own_drive(Unit& unit, const LutChoice& choice);

/// The code in the VCOM register once the module has loaded its own set, as firmware has it do.
[[nodiscard]] std::uint8_t read_vcom_in_use(Unit& unit);

}  // namespace epd
