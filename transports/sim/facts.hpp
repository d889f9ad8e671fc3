#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "core/base/bus_kind.hpp"
#include "transports/sim/opcodes.hpp"

namespace epd::sim {

/// The least that each time may be, in nanoseconds.
struct SerialTiming {
    int period_ns = 0;
    int half_period_ns = 0;
    int select_setup_ns = 0;
    int select_hold_ns = 0;
    int select_high_ns = 0;
    int data_setup_ns = 0;
    int data_hold_ns = 0;
    int dc_hold_ns = 0;
};

/// While a chip drives SDA (SSD1680 rev 0.14, table 12-1).
inline constexpr SerialTiming read_timing{400, 180, 100, 50, 250};
/// Of the SSD1607's 8080 and 6800 buses (rev 0.20, tables 13-2 and 13-3).
inline constexpr int parallel_cycle_ns = 300;

/// Chips of one generation lay out their waveforms alike.
enum class Generation { ssd1680, ssd1675a, ssd1683, ssd1607, segment };

/// What a command takes: a number of parameters, or one of these.
inline constexpr int absent = -1;
inline constexpr int any_length = -2;
inline constexpr int replies = -3;

struct Command {
    Op op;
    int parameters;
};

struct Facts {
    std::string_view name;
    Generation generation = Generation::segment;
    /// A column of the command table, and where this chip differs from it.
    std::size_t column = 0;
    std::span<const Command> own_commands;
    int sources = 0;
    int gates = 0;

    std::size_t set_bytes = 0;
    std::size_t sets = 0;
    std::size_t ranges = 0;
    /// What 0x30 burns. No datasheet gives it, so it is somewhat more than the documented map.
    std::size_t array_bytes = 0;
    std::size_t banks = 0;
    int vcom_step_millivolts = 0;

    std::uint8_t dummy_lines = 0;
    std::uint8_t line_width = 0;
    SerialTiming timing;
    /// Of a LUT's row: in display mode 1, and in mode 2 where that differs.
    std::size_t groups = 0;
    std::size_t mode_2_groups = 0;
    /// Where a set has its VCOM, and its dummy lines and line width; 0 where it has not.
    std::size_t vcom_byte = 0;
    std::size_t frame_bytes = 0;
    /// The window after a reset, in bytes and rows, where that is not the whole RAM.
    int reset_columns = 0;
    int reset_rows = 0;
    /// Rows after the last gate's, which public drivers use.
    int spare_rows = 0;
    /// The rows of a taller chip that passes for this one. A host may reach for them to tell the two apart.
    int taller_rows = 0;
    int fewest_gates = 1;
    int lowest_vci_code = 3;
    bool needs_block_setup = false;
    bool has_spare_vcom = true;
    bool has_light_sleep = true;
    bool has_sdo = false;

    [[nodiscard]] bool is(Generation other) const { return generation == other; }
    [[nodiscard]] std::size_t map_bytes() const { return sets * set_bytes + ranges * range_bytes(); }
    [[nodiscard]] std::size_t range_bytes() const { return length(Op::write_temperature) + 1; }
    [[nodiscard]] bool counts_pixels() const { return length(Op::x_counter) == 2; }
    [[nodiscard]] int parameters(Op op) const;
    /// The number of parameters, or 0 if the chip lacks the command.
    [[nodiscard]] std::size_t length(Op op) const;
    [[nodiscard]] bool has(BusKind bus) const;
};

/// An unknown name is an invalid-input Error.
[[nodiscard]] const Facts& facts_of(std::string_view chip);

/// Whether any of the chips has the command, and whether any takes it with `count` parameters.
[[nodiscard]] bool any_chip_has(Op op);
[[nodiscard]] bool any_chip_takes(Op op, std::size_t count);

inline constexpr int most_sources = 960;
inline constexpr int most_gates = 680;

}  // namespace epd::sim
