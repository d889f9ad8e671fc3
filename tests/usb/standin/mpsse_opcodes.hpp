#pragma once

#include <cstdint>

/// FTDI application note AN_108.
namespace epd::standin::opcode {

// An opcode below 0x80 shifts data, and is made of these.
inline constexpr unsigned write_on_falling = 0x01;
inline constexpr unsigned counts_bits = 0x02;
inline constexpr unsigned read_on_falling = 0x04;
inline constexpr unsigned lsb_first = 0x08;
inline constexpr unsigned writes = 0x10;
inline constexpr unsigned reads = 0x20;
inline constexpr unsigned tms = 0x40;

inline constexpr std::uint8_t set_low = 0x80;
inline constexpr std::uint8_t read_low = 0x81;
inline constexpr std::uint8_t set_high = 0x82;
inline constexpr std::uint8_t read_high = 0x83;
inline constexpr std::uint8_t loopback_on = 0x84;
inline constexpr std::uint8_t loopback_off = 0x85;
inline constexpr std::uint8_t set_divisor = 0x86;
inline constexpr std::uint8_t send_immediate = 0x87;
inline constexpr std::uint8_t wait_high = 0x88;
inline constexpr std::uint8_t wait_low = 0x89;

// High-speed parts only.
inline constexpr std::uint8_t divide_by_5_off = 0x8A;
inline constexpr std::uint8_t divide_by_5_on = 0x8B;
inline constexpr std::uint8_t three_phase_on = 0x8C;
inline constexpr std::uint8_t three_phase_off = 0x8D;
inline constexpr std::uint8_t pulse_bits = 0x8E;
inline constexpr std::uint8_t pulse_bytes = 0x8F;
inline constexpr std::uint8_t pulse_until_high = 0x94;
inline constexpr std::uint8_t pulse_until_low = 0x95;
inline constexpr std::uint8_t adaptive_on = 0x96;
inline constexpr std::uint8_t adaptive_off = 0x97;
inline constexpr std::uint8_t pulse_bytes_until_high = 0x9C;
inline constexpr std::uint8_t pulse_bytes_until_low = 0x9D;
/// FT232H only.
inline constexpr std::uint8_t open_drain = 0x9E;

/// The answer to an unknown opcode, and the two that are sent on purpose to get it.
inline constexpr std::uint8_t bad_command = 0xFA;
inline constexpr std::uint8_t first_sync = 0xAA;
inline constexpr std::uint8_t second_sync = 0xAB;

}  // namespace epd::standin::opcode
