#pragma once

#include <cstddef>
#include <optional>

#include "core/base/bytes.hpp"
#include "transports/usb/pins.hpp"

/// What a run of MpsseEncoder's opcodes does, worked out from the bytes alone.
namespace epd::ftdi {

/// Whole opcodes that can go out in one blocking write.
struct Burst {
    std::size_t size = 0;
    std::size_t reply_size = 0;
};

/// The engine stalls while its reply FIFO is full, and a write with more to deliver then never ends. So a
/// burst stops at the opcode that nearly fills the FIFO. That one may read any amount, as the host drains it
/// next.
[[nodiscard]] Burst next_burst(ByteView opcodes, std::size_t reply_fifo_size);

[[nodiscard]] usb::PinState pins_after(usb::PinState pins, ByteView opcodes);

/// Whether a cut anywhere in `opcodes` leaves nothing half-sent and no pin in doubt.
[[nodiscard]] bool only_single_bytes(ByteView opcodes);

/// How many of `opcodes` must go out for the engine to be between two of them, once `sent` have. Nothing if
/// the cut opcode must not run: it would clock data into the module or move one of the `guarded` pins.
[[nodiscard]] std::optional<std::size_t> safe_stop(ByteView opcodes, std::size_t sent, usb::PinState pins,
                                                   usb::PinMask guarded);

/// One-byte opcodes that move no pin, and their answer. No answer ends in that of a higher number.
struct Echo {
    Bytes request;
    Bytes answer;
};
[[nodiscard]] Echo echo(unsigned number);

}  // namespace epd::ftdi
