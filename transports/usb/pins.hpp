#pragma once

namespace epd::usb {

/// One bit for each pin, numbered as Pin::bit is. 0 stands for a pin that the fixture does not have.
using PinMask = unsigned;

inline constexpr PinMask low_pins = 0x00FF;
inline constexpr PinMask high_pins = 0xFF00;

/// Adapters set a whole byte of pins at once, so every change starts from a shadow of them all.
struct PinState {
    PinMask levels = 0;
    PinMask outputs = 0;

    [[nodiscard]] constexpr PinState with(PinMask pins, bool high) const {
        return {high ? levels | pins : levels & ~pins, outputs};
    }
    /// The levels of `pins` taken from `source`.
    [[nodiscard]] constexpr PinState with_levels(PinMask pins, PinMask source) const {
        return {(levels & ~pins) | (source & pins), outputs};
    }
    [[nodiscard]] constexpr PinState driving(PinMask pins) const { return {levels, outputs | pins}; }
    [[nodiscard]] constexpr PinState releasing(PinMask pins) const { return {levels, outputs & ~pins}; }
    /// The pins whose level or direction is not as in `other`.
    [[nodiscard]] constexpr PinMask changes_from(PinState other) const {
        return (levels ^ other.levels) | (outputs ^ other.outputs);
    }
    bool operator==(const PinState&) const = default;
};

}  // namespace epd::usb
