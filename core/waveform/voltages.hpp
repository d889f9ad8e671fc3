#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/chips/chip.hpp"

// The voltage tables of registers 0x03, 0x04 and 0x2C.

namespace epd {

/// Evenly spaced rows of a voltage table.
struct VoltageRun {
    int first_code = 0;
    int last_code = 0;
    int code_step = 1;
    Millivolts first;
    Millivolts step;
};

/// One adjustable voltage: where its code lives, and what each code means.
struct Rail {
    std::string_view key;    ///< "vsh1"
    std::string_view title;  ///< "VSH1"
    Op op{};
    /// Which parameter of `op` holds the code, and in which bits.
    std::size_t byte = 0;
    std::uint8_t mask = 0xFF;
    std::vector<VoltageRun> runs;

    [[nodiscard]] std::uint8_t code_in(ByteView parameters) const;
    void store(std::uint8_t code, Bytes& parameters) const;
    [[nodiscard]] std::uint8_t highest_code() const;

    /// Nothing for a code that the table does not list.
    [[nodiscard]] std::optional<Millivolts> volts(std::uint8_t code) const;
    /// A voltage that the table does not list is an invalid-input Error naming what would do.
    [[nodiscard]] std::uint8_t code(Millivolts wanted) const;
    /// "15 V", or "code 0x07" outside the table.
    [[nodiscard]] std::string describe(std::uint8_t code) const;
};

/// Gate voltages, source voltages, then VCOM. Empty for a segment driver.
[[nodiscard]] std::vector<Rail> rails_of(const Chip& chip);

[[nodiscard]] Rail vcom_rail(const Chip& chip);

}  // namespace epd
