#pragma once

#include <optional>

#include "core/attempt/attempt.hpp"
#include "core/chips/chip.hpp"
#include "core/sequences/startup.hpp"
#include "core/waveform/modes.hpp"

namespace epd {

/// The small OTP fields, as the chip shows them straight after a reset.
struct Registers {
    /// As 0x37 takes them.
    Bytes options;
    std::uint8_t vcom = 0;
    /// Empty on a chip that has none.
    Bytes user_id;

    /// Field::options: all that 0x36 burns.
    [[nodiscard]] Bytes burned_together() const;
    [[nodiscard]] Bytes version(const Chip& chip) const;
    /// The sets that belong to `mode`.
    [[nodiscard]] SetBits sets_for(const Chip& chip, DisplayMode mode) const;
    /// Nothing is stated on a chip that has no display-mode bits.
    [[nodiscard]] DisplayModes modes(const Chip& chip) const;
    /// Whether burning could have made these of `earlier`, which loses no bit but by selecting another slot.
    [[nodiscard]] bool could_follow(const Registers& earlier) const;
    bool operator==(const Registers&) const = default;
};

/// Those that a record has; nothing if they were not read.
[[nodiscard]] std::optional<Registers> registers_in(const OtpSummary& summary);

}  // namespace epd
