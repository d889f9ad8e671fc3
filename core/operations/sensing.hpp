#pragma once

#include <chrono>
#include <optional>

#include "core/operations/lut.hpp"

// Sensing a panel's VCOM and holding it against limits, for each operation that does so.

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

class Sensing {
public:
    Sensing(const Setup& setup, const SenseOptions& options);

    std::chrono::seconds duration;
    VcomLimits limits;
    LutChoice lut;

    /// Needs the clock on, and leaves it on and the code in the VCOM register. Returns the registers as they
    /// then read.
    [[nodiscard]] Registers measure(Unit& unit, const Drive& drive) const;
    /// The same by itself: it follows a reset, and stops the clock. Returns the code.
    std::uint8_t sense(Unit& unit, const Drive& drive) const;

    /// Notes a sensed code, and fails the unit if it is outside the limits.
    void judge(Unit& unit, std::uint8_t code) const;
    /// The code of a voltage that is given in place of sensing. One outside the limits is invalid input.
    [[nodiscard]] std::uint8_t fixed_code(const Chip& chip, Millivolts volts) const;
};

}  // namespace epd
