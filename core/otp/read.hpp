#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/otp/registers.hpp"
#include "core/sequences/startup.hpp"

// Reading the OTP. Registers show it only straight after a reset; before one, they show what was last written
// to them, burned or not.

namespace epd {

[[nodiscard]] Pending<Registers> ask_registers(Link& link);
[[nodiscard]] Registers read_registers(Link& link);
[[nodiscard]] Pending<Bytes> ask_init_code(Link& link);

/// Part of the waveform OTP, through 0x31 and the RAM; nothing if it does not arrive there. Needs the clock
/// on. The procedure is known from the sibling SSD1683.
[[nodiscard]] Pending<std::optional<Bytes>> try_dump_waveform(Link& link, std::size_t offset,
                                                              std::size_t count);
/// The same, for a chip that is known to give it. An ignored 0x31 is then a station Error.
[[nodiscard]] Pending<Bytes> dump_waveform(Link& link, std::size_t offset, std::size_t count);

/// The set that the chip loads for the temperature in its register. `lut_shown` bytes of it come from 0x33,
/// and a VCOM from 0x2D; the rest reads 0. All of it does if no set is loaded.
[[nodiscard]] Pending<Bytes> ask_selected_set(Link& link, DisplayMode mode, std::size_t lut_shown);

/// The bytes of a set that `ask_selected_set` reads, as FF.
[[nodiscard]] Bytes readable_part_of_set(const Chip& chip, std::size_t lut_shown);

/// What the RAM is made to hold for a CRC, before 0x31 and where that leaves it alone.
struct CrcRam {
    std::uint8_t first_row = 0x00;
    std::uint8_t rest = 0x00;
};

/// What 0x35 gives. The CRC's range is not public and may include the RAM, so the RAM is made the same every
/// time. Follows a reset.
[[nodiscard]] Pending<Bytes> ask_crc(Link& link, CrcRam ram = {});

}  // namespace epd
