#include "transports/ch341/packet_encoder.hpp"

#include <algorithm>
#include <utility>

#include "transports/ch341/packets.hpp"
#include "transports/usb/timing.hpp"

namespace epd::ch341 {
namespace {

/// The highest of the reported rates, which run from 1.4 MHz.
constexpr Hertz spi_stream_clock{2'000'000};
/// Setting the levels is reported to take 750 ns.
constexpr Duration step_credit{500};
constexpr std::size_t stream_size = packet_size - 1;

constexpr std::uint8_t reversed(std::uint8_t byte) {
    unsigned result = 0;
    for (unsigned bit = 0; bit < 8; ++bit) {
        result = result << 1U | ((unsigned{byte} >> bit) & 1U);
    }
    return low_byte(result);
}

constexpr std::uint8_t with_argument(std::uint8_t code, std::size_t argument) {
    return low_byte(code | (argument & step::argument));
}

}  // namespace

Bytes Batch::decode(ByteView answers) const {
    usb::Bits bits;
    auto purpose = samples.begin();
    for (const ByteView packet : split_packets(packets)) {
        const ByteView answer = answers.first(reply_size(packet));
        answers = answers.subspan(answer.size());
        if (packet[0] != pin_stream) {
            continue;
        }
        for (const std::uint8_t levels : answer) {
            if (*purpose++ == Sample::data_bit) {
                bits.push_back((levels & miso) != 0);
            } else {
                bits.bytes.push_back(levels);
            }
        }
    }
    return bits.bytes;
}

void PacketEncoder::restart(usb::PinState pins) {
    batch_ = {};
    pins_ = pins;
}

Batch PacketEncoder::take() {
    if (batch_.packets.size() % packet_size != 0) {
        batch_.packets.push_back(step::end);
    }
    return std::exchange(batch_, {});
}

void PacketEncoder::drive(usb::PinState pins, Duration hold) {
    // Levels before directions, so that a new output starts at its own level.
    put(with_argument(step::levels, pins.levels));
    if (pins.outputs != pins_.outputs) {
        put(with_argument(step::directions, pins.outputs));
    }
    pins_ = pins;
    for (Duration left = hold - step_credit; left > Duration{};) {
        const auto wait = std::min(std::chrono::ceil<std::chrono::microseconds>(left),
                                   std::chrono::microseconds(step::argument));
        put(with_argument(step::wait_us, static_cast<std::size_t>(wait.count())));
        left -= wait;
    }
}

void PacketEncoder::sample(usb::PinMask /*pin*/) {
    put_sample(Sample::pins);
}

void PacketEncoder::set_clock(Hertz ceiling) {
    clock_ = ceiling;
    half_period_ = usb::timing::half_period(ceiling);
}

void PacketEncoder::send(const usb::Bits& bits) {
    std::size_t done = 0;
    for (; clock_ >= spi_stream_clock && bits.count - done >= stream_size * 8; done += stream_size * 8) {
        stream(ByteView(bits.bytes).subspan(done / 8, stream_size));
    }
    for (; done < bits.count; ++done) {
        clock_bit(bits[done]);
    }
    lower_clock();
}

/// SDA is let go while SCK is still high, before the edge on which the module starts to drive it.
void PacketEncoder::send_and_release(const usb::Bits& bits) {
    for (std::size_t index = 0; index < bits.count; ++index) {
        clock_bit(bits[index]);
    }
    pins_ = pins_.releasing(mosi);
    put(with_argument(step::directions, pins_.outputs));
    lower_clock();
}

void PacketEncoder::receive(std::size_t count) {
    exchange(Bytes(count));
}

void PacketEncoder::exchange(ByteView bytes) {
    const usb::Bits bits = usb::Bits::of(bytes);
    for (std::size_t index = 0; index < bits.count; ++index) {
        clock_bit(bits[index]);
        put_sample(Sample::data_bit);
    }
    lower_clock();
}

void PacketEncoder::put(std::uint8_t byte) {
    if (batch_.packets.size() % packet_size == packet_size - 1) {
        end_pin_stream();
    }
    if (batch_.packets.size() % packet_size == 0) {
        batch_.packets.push_back(pin_stream);
    }
    batch_.packets.push_back(byte);
}

void PacketEncoder::put_sample(Sample purpose) {
    put(step::sample);
    batch_.samples.push_back(purpose);
}

void PacketEncoder::end_pin_stream() {
    while (batch_.packets.size() % packet_size != 0) {
        batch_.packets.push_back(step::end);
    }
}

void PacketEncoder::stream(ByteView bytes) {
    end_pin_stream();
    batch_.packets.push_back(spi_stream);
    for (const std::uint8_t byte : bytes) {
        batch_.packets.push_back(reversed(byte));
    }
}

void PacketEncoder::clock_bit(bool bit) {
    drive(pins_.with(sck, false).with(mosi, bit), half_period_);
    drive(pins_.with(sck, true), half_period_);
}

void PacketEncoder::lower_clock() {
    if ((pins_.levels & sck) != 0) {
        drive(pins_.with(sck, false), {});
    }
}

}  // namespace epd::ch341
