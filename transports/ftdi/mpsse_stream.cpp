#include "transports/ftdi/mpsse_stream.hpp"

#include <algorithm>

#include "transports/ftdi/mpsse.hpp"

namespace epd::ftdi {
namespace {

/// Linux gives all USB transfers 16 MiB together, and 32 sockets may write at once.
constexpr std::size_t longest_burst = std::size_t{256} << 10U;

Burst first_opcode(ByteView opcodes) {
    const auto count = [opcodes] { return std::size_t{opcodes[1]} + (std::size_t{opcodes[2]} << 8U) + 1; };
    switch (opcodes[0]) {
    case mpsse::write_bytes:
        return {3 + count(), 0};
    case mpsse::read_bytes:
        return {3, count()};
    case mpsse::exchange_bytes:
        return {3 + count(), count()};
    case mpsse::write_bits:
    case mpsse::set_low_pins:
    case mpsse::set_high_pins:
    case mpsse::set_divisor:
        return {3, 0};
    case mpsse::get_low_pins:
    case mpsse::get_high_pins:
        return {1, 1};
    default:
        return {1, 0};
    }
}

constexpr bool is_shift(std::uint8_t opcode) {
    return opcode < mpsse::set_low_pins;
}

}  // namespace

Burst next_burst(ByteView opcodes, std::size_t reply_fifo_size) {
    const std::size_t nearly_full = reply_fifo_size - reply_fifo_size / 8;
    Burst burst;
    while (burst.size < std::min(opcodes.size(), longest_burst) && burst.reply_size < nearly_full) {
        const Burst opcode = first_opcode(opcodes.subspan(burst.size));
        burst.size += opcode.size;
        burst.reply_size += opcode.reply_size;
    }
    return burst;
}

usb::PinState pins_after(usb::PinState pins, ByteView opcodes) {
    for (; !opcodes.empty(); opcodes = opcodes.subspan(first_opcode(opcodes).size)) {
        if (opcodes[0] == mpsse::set_low_pins || opcodes[0] == mpsse::set_high_pins) {
            const unsigned shift = opcodes[0] == mpsse::set_high_pins ? 8 : 0;
            const usb::PinMask byte = usb::low_pins << shift;
            pins = pins.with_levels(byte, usb::PinMask{opcodes[1]} << shift)
                       .releasing(byte)
                       .driving(usb::PinMask{opcodes[2]} << shift);
        }
    }
    return pins;
}

bool only_single_bytes(ByteView opcodes) {
    while (!opcodes.empty() && first_opcode(opcodes).size == 1) {
        opcodes = opcodes.subspan(1);
    }
    return opcodes.empty();
}

std::optional<std::size_t> safe_stop(ByteView opcodes, std::size_t sent, usb::PinState pins,
                                     usb::PinMask guarded) {
    std::size_t start = 0;
    std::size_t end = 0;
    while (end < sent) {
        start = end;
        end += first_opcode(opcodes.subspan(start)).size;
    }
    if (end == sent) {
        return end;
    }
    const usb::PinMask moved =
        pins_after(pins, opcodes.first(end)).changes_from(pins_after(pins, opcodes.first(start)));
    return is_shift(opcodes[start]) || (moved & guarded) != 0 ? std::nullopt : std::optional{end};
}

Echo echo(unsigned number) {
    Echo result{.request{mpsse::echo_0, mpsse::echo_1}};
    for (; number != 0; number >>= 1U) {
        result.request.push_back((number & 1U) != 0 ? mpsse::echo_1 : mpsse::echo_0);
    }
    for (const std::uint8_t opcode : result.request) {
        result.answer.insert(result.answer.end(), {mpsse::rejected, opcode});
    }
    result.request.push_back(mpsse::send_now);
    return result;
}

}  // namespace epd::ftdi
