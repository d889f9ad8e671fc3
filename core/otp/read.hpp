#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/sequences/startup.hpp"

// Reading the OTP. Registers show it only straight after a reset; before one, they show what was last written
// to them, burned or not.

namespace epd {

struct Registers {
    /// As 0x37 takes them.
    Bytes options;
    std::uint8_t vcom = 0;
    /// Empty on a chip that has none.
    Bytes user_id;

    /// Field::options: all that 0x36 burns.
    [[nodiscard]] Bytes burned_together() const;
    [[nodiscard]] Bytes version(const Chip& chip) const;
    /// Bit n is set if set n belongs to `mode`.
    [[nodiscard]] std::uint64_t sets_for(const Chip& chip, DisplayMode mode) const;
    /// Whether burning could have made these of `earlier`, which loses no bit but by selecting another slot.
    [[nodiscard]] bool could_follow(const Registers& earlier) const;
    bool operator==(const Registers&) const = default;
};

[[nodiscard]] Later<Registers> ask_registers(Link& link);
[[nodiscard]] Registers read_registers(Link& link);
[[nodiscard]] Later<Bytes> ask_init_code(Link& link);

/// Part of the waveform OTP, through 0x31 and the RAM; nothing if the chip ignored 0x31. Needs the clock on.
/// The procedure is known from the sibling SSD1683.
[[nodiscard]] Later<std::optional<Bytes>> try_dump_waveform(Link& link, std::size_t offset,
                                                            std::size_t count);
/// The same, with an ignored 0x31 as a station Error.
[[nodiscard]] Later<Bytes> dump_waveform(Link& link, std::size_t offset, std::size_t count);

/// For a chip with no 0x31: the LUT that the temperature register selects, through 0x33.
[[nodiscard]] Later<Bytes> ask_selected_lut(Link& link);

/// The OTP held against an image.
struct Comparison {
    /// What the OTP holds. Where it cannot be dumped, the image with every difference that could be seen.
    Bytes found;
    /// For people; empty if nothing differs.
    std::vector<std::string> differences;
};

/// The first few differences, in one line.
[[nodiscard]] std::string summarise(const std::vector<std::string>& differences);

/// Follows a reset.
[[nodiscard]] Comparison compare_waveform(Link& link, ByteView image);

/// What `compare_waveform` cannot see of `image`; empty where it sees everything.
[[nodiscard]] std::vector<std::string> not_compared(const Chip& chip, ByteView image);

/// The chip's own CRC. Its range is not public and may include the RAM, so the RAM is made the same every
/// time. Follows a reset.
[[nodiscard]] Later<Bytes> ask_crc(Link& link, std::uint8_t ram_filler = 0x00);

}  // namespace epd
