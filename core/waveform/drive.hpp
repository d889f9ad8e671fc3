#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/chips/chip.hpp"

namespace epd {

class TomlTable;

/// The registers that go with a LUT (gate and source voltages, frame timing, end option, VCOM), as codes.
/// Only those that were given are present.
using DriveRegisters = std::map<Op, Bytes>;

/// The keys that `read_drive_registers` reads, for TomlTable::allow_only.
[[nodiscard]] std::vector<std::string_view> drive_keys();

/// Reads voltages in volts and the frame rate in hertz from a profile or a bank, over `inherited`.
/// `gates` is the number of gate lines scanned, on which the frame rate depends.
[[nodiscard]] DriveRegisters read_drive_registers(const TomlTable& table, const Chip& chip, int gates,
                                                  DriveRegisters inherited = {});

/// The registers that a whole set carries after its LUT.
[[nodiscard]] DriveRegisters drive_registers_of(const Chip& chip, ByteView set);

/// What stands in for a register that nobody gave. VCOM has no such value unless a set carries one.
[[nodiscard]] DriveRegisters default_drive_registers(const Chip& chip);

/// One value among the registers.
struct DriveSetting {
    std::string_view key;  ///< "vsh1"
    Op op{};
    std::uint8_t code = 0;
    /// Only for a voltage whose code is in its table.
    std::optional<Millivolts> volts;
    /// "15 V", "48" or "code 0x07".
    std::string text;
    /// "VSH1"; empty for what is not a voltage.
    std::string_view title;

    [[nodiscard]] bool is_voltage() const { return !title.empty(); }
};

/// The values that `registers` hold: voltages first, then timing.
[[nodiscard]] std::vector<DriveSetting> settings_of(const Chip& chip, const DriveRegisters& registers);

[[nodiscard]] Millivolts vcom_volts(const Chip& chip, std::uint8_t code);

/// A voltage outside the chip's range or between two steps is an invalid-input Error naming what would do.
[[nodiscard]] std::uint8_t vcom_code(const Chip& chip, Millivolts volts);

}  // namespace epd
