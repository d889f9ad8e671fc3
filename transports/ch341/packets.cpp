#include "transports/ch341/packets.hpp"

#include <algorithm>

namespace epd::ch341 {
namespace {

/// None, for another kind of packet.
ByteView steps_of(ByteView packet) {
    if (packet[0] != pin_stream) {
        return {};
    }
    return {packet.begin() + 1, std::ranges::find(packet, step::end)};
}

}  // namespace

std::vector<ByteView> split_packets(ByteView transfer) {
    std::vector<ByteView> packets;
    for (; !transfer.empty(); transfer = transfer.subspan(packets.back().size())) {
        packets.push_back(transfer.first(std::min(transfer.size(), packet_size)));
    }
    return packets;
}

std::size_t reply_size(ByteView packet) {
    if (packet[0] == spi_stream) {
        return packet.size() - 1;
    }
    return static_cast<std::size_t>(std::ranges::count(steps_of(packet), step::sample));
}

usb::PinState pins_after(usb::PinState pins, ByteView transfer) {
    for (const ByteView packet : split_packets(transfer)) {
        for (const std::uint8_t byte : steps_of(packet)) {
            const usb::PinMask argument = byte & step::argument;
            if (byte - argument == step::levels) {
                pins.levels = argument;
            } else if (byte - argument == step::directions) {
                pins.outputs = argument;
            }
        }
    }
    return pins;
}

Bytes echo(unsigned number) {
    // A batch's replies have up to 11 samples, or 31 bytes of SPI.
    const std::size_t samples = 16 + number % 14;
    Bytes packet(samples + 2, step::sample);
    packet.front() = pin_stream;
    packet.back() = step::end;
    return packet;
}

}  // namespace epd::ch341
