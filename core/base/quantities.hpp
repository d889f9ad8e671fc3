#pragma once

#include <compare>
#include <cstdint>
#include <string>

namespace epd {

struct Millivolts {
    int value = 0;

    [[nodiscard]] double volts() const { return value / 1000.0; }
    auto operator<=>(const Millivolts&) const = default;
};

/// As the controllers hold it: sixteenths of a degree Celsius in twelve bits.
struct Temperature {
    int sixteenths = 0;

    [[nodiscard]] static constexpr Temperature lowest() { return {-2048}; }
    [[nodiscard]] static constexpr Temperature highest() { return {2047}; }
    [[nodiscard]] static constexpr Temperature from_code(unsigned code) {
        return {static_cast<int>(code & 0x7FFU) - static_cast<int>(code & 0x800U)};
    }
    /// Twelve bits of two's complement (SSD1680 rev 0.14, section 6.8.3).
    [[nodiscard]] constexpr unsigned code() const { return static_cast<unsigned>(sixteenths) & 0xFFFU; }
    [[nodiscard]] double celsius() const { return sixteenths / 16.0; }
    auto operator<=>(const Temperature&) const = default;
};

inline constexpr Temperature room_temperature{25 * 16};

struct Hertz {
    std::uint32_t value = 0;

    auto operator<=>(const Hertz&) const = default;
};

[[nodiscard]] std::string to_string(Millivolts voltage);       ///< "-1.8 V"
[[nodiscard]] std::string to_string(Temperature temperature);  ///< "23.5 C"
[[nodiscard]] std::string to_string(Hertz frequency);          ///< "2.5 MHz"

}  // namespace epd
