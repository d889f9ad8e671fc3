#pragma once

#include <optional>

#include "core/sequences/link.hpp"

// The steps that the pixel controllers' operating sequences share: section 9 of SSD1619A rev 0.10 and
// SSD1675A rev 0.10, and section 10 of SSD1607 rev 0.20. SSD1680 rev 0.14 prints none and follows SSD1619A.

namespace epd {

/// A LUT and the registers that go with it.
struct Drive {
    /// Empty to leave the LUT register alone.
    Bytes lut;
    DriveRegisters registers;
    /// For a set whose registers cannot be read: the temperature at which the chip loads them itself.
    std::optional<Temperature> own_set_at;
    /// Which set of its image this is.
    std::size_t index = 0;
};

/// Hardware reset, which alone ends deep sleep, then 0x12 where the chip's sequences have it. Together they
/// load the registers from OTP.
void reset(Link& link);
/// The end of `reset`: 74=54 and 7E=3B, where the chip needs them.
void send_block_setup(Link& link);

void activate(Link& link, unsigned stages, const Wait& wait);
void enable_clock(Link& link);
void disable_clock(Link& link);

/// Whether the glass begins where 0x21 can make RAM begin, so that no address offset is needed.
[[nodiscard]] bool skips_sources(const Panel& panel);

enum class Purpose { display, sensing };

/// The initial code: the profile's settings with `drive` over them. VCOM is left to the caller.
void send_initial_code(Link& link, const Drive& drive = {}, Purpose purpose = Purpose::display);

/// Sends the three bytes of 0x1C to the external sensor, and leaves the clock on.
void command_sensor(Link& link, ByteView parameters);
/// Fills the temperature register, and leaves the clock off. On SSD1680 this overwrites the VCOM register.
void load_temperature(Link& link, const TemperatureSource& source);
/// Nothing if the register still holds its reset value.
[[nodiscard]] Pending<std::optional<Temperature>> ask_temperature(Link& link);
/// Fails a unit whose sensor gave a reading that no sound one can.
void require_sound_sensor(const Chip& chip, double celsius);

/// Has the chip load the OTP set that the temperature register selects, and leaves the clock off.
void load_lut_from_otp(Link& link, DisplayMode mode);

[[nodiscard]] std::uint8_t read_status(Link& link);

/// Mode 1 keeps the RAM and mode 2 does not.
void enter_deep_sleep(Link& link, int mode);

}  // namespace epd
