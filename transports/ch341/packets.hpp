#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/base/bytes.hpp"
#include "transports/usb/pins.hpp"

/// The CH341A's protocol. A transfer is cut into packets of 32 bytes, and each is a command of its own.
namespace epd::ch341 {

inline constexpr std::size_t packet_size = 32;

/// Full-duplex SPI mode 0 with the low bit first, at a fixed rate. It answers every byte.
inline constexpr std::uint8_t spi_stream = 0xA8;
inline constexpr std::uint8_t pin_stream = 0xAB;

/// The steps of a pin stream. The last three carry six bits.
namespace step {
inline constexpr std::uint8_t sample = 0x00;
inline constexpr std::uint8_t end = 0x20;
inline constexpr std::uint8_t directions = 0x40;
inline constexpr std::uint8_t levels = 0x80;
inline constexpr std::uint8_t wait_us = 0xC0;
inline constexpr std::uint8_t argument = 0x3F;
}  // namespace step

inline constexpr usb::PinMask sck = 0x08;
inline constexpr usb::PinMask mosi = 0x20;
inline constexpr usb::PinMask miso = 0x80;
inline constexpr usb::PinMask input_only = 0xC0;

[[nodiscard]] std::vector<ByteView> split_packets(ByteView transfer);

/// Of the one packet that answers `packet`; 0 if none does.
[[nodiscard]] std::size_t reply_size(ByteView packet);

/// `transfer` may be cut short anywhere.
[[nodiscard]] usb::PinState pins_after(usb::PinState pins, ByteView transfer);

/// A packet that moves no pin, and whose reply has a size that no batch's has. The size varies with `number`.
[[nodiscard]] Bytes echo(unsigned number);

}  // namespace epd::ch341
