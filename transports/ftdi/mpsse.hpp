#pragma once

#include <cstdint>

#include "transports/usb/pins.hpp"

/// The MPSSE engine of FTDI's AN_108. Shifts are SPI mode 0 with the top bit first, and every length is the
/// count minus one. The opcodes that wait on a pin are left out: they have no timeout.
namespace epd::ftdi::mpsse {

inline constexpr std::uint8_t write_bytes = 0x11;
inline constexpr std::uint8_t write_bits = 0x13;
inline constexpr std::uint8_t read_bytes = 0x20;
inline constexpr std::uint8_t exchange_bytes = 0x31;
inline constexpr std::uint8_t set_low_pins = 0x80;
inline constexpr std::uint8_t get_low_pins = 0x81;
inline constexpr std::uint8_t set_high_pins = 0x82;
inline constexpr std::uint8_t get_high_pins = 0x83;
inline constexpr std::uint8_t loopback_off = 0x85;
inline constexpr std::uint8_t set_divisor = 0x86;
inline constexpr std::uint8_t send_now = 0x87;

// Only the high-speed parts know these.
inline constexpr std::uint8_t divide_by_5_off = 0x8A;
inline constexpr std::uint8_t three_phase_off = 0x8D;
inline constexpr std::uint8_t adaptive_clock_off = 0x97;

/// No part knows these two, and so answers `rejected` and the opcode.
inline constexpr std::uint8_t echo_0 = 0xAA;
inline constexpr std::uint8_t echo_1 = 0xAB;
inline constexpr std::uint8_t rejected = 0xFA;

inline constexpr usb::PinMask sck = 0x01;
inline constexpr usb::PinMask data_out = 0x02;
inline constexpr usb::PinMask data_in = 0x04;

}  // namespace epd::ftdi::mpsse
