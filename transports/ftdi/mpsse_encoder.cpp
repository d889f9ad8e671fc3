#include "transports/ftdi/mpsse_encoder.hpp"

#include <algorithm>
#include <utility>

#include "transports/ftdi/mpsse.hpp"

namespace epd::ftdi {
namespace {

/// FTDI guarantees no time for a pin-set opcode. Reports start at 150 ns; three cycles of 60 MHz are safe.
constexpr Duration opcode_credit{50};
constexpr Duration opcode_allowance{5'000};
constexpr std::size_t longest_shift = 0x10000;
constexpr std::uint32_t divisor_count = 0x10000;

/// SCK at divisor 0.
constexpr std::uint32_t fastest_clock(const usb::Part& part) {
    return part.high_speed ? 30'000'000 : 6'000'000;
}

constexpr std::uint32_t divide_up(std::uint32_t dividend, std::uint32_t divisor) {
    return (dividend - 1) / divisor + 1;
}

}  // namespace

MpsseEncoder::MpsseEncoder(const usb::Part& part, int pin_hold)
    : part_(part), pin_hold_(std::max(pin_hold, 1)) {}

Hertz MpsseEncoder::slowest_clock(const usb::Part& part) {
    return {divide_up(fastest_clock(part), divisor_count)};
}

void MpsseEncoder::restart(usb::PinState pins) {
    batch_ = {};
    pins_ = pins;
    high_pins_due_ = part_.pin_count > 8;
    divisor_.reset();
    if (part_.high_speed) {
        batch_.opcodes = {mpsse::divide_by_5_off, mpsse::adaptive_clock_off, mpsse::three_phase_off};
    }
    batch_.opcodes.push_back(mpsse::loopback_off);
}

Batch MpsseEncoder::take() {
    return std::exchange(batch_, {});
}

void MpsseEncoder::drive(usb::PinState pins, Duration hold) {
    const usb::PinMask changes = pins.changes_from(std::exchange(pins_, pins));
    const bool high = std::exchange(high_pins_due_, false) || (changes & usb::high_pins) != 0;
    if (high && (changes & usb::low_pins) != 0) {
        put_pins(usb::low_pins);
    }
    for (Duration held{}; held < hold * pin_hold_; held += opcode_credit) {
        put_pins(high ? usb::high_pins : usb::low_pins);
    }
}

void MpsseEncoder::sample(usb::PinMask pin) {
    batch_.opcodes.push_back((pin & usb::high_pins) != 0 ? mpsse::get_high_pins : mpsse::get_low_pins);
}

void MpsseEncoder::set_clock(Hertz ceiling) {
    const std::uint32_t divisor = divide_up(fastest_clock(part_), ceiling.value) - 1;
    if (std::exchange(divisor_, divisor) != divisor) {
        put(mpsse::set_divisor, divisor, divisor >> 8U);
        period_ = Duration(std::chrono::seconds(divisor + 1)) / fastest_clock(part_);
    }
}

void MpsseEncoder::send(const usb::Bits& bits) {
    shift(mpsse::write_bytes, bits.count / 8, bits.bytes);
    if (const std::size_t rest = bits.count % 8; rest != 0) {
        put(mpsse::write_bits, rest - 1, bits.bytes.back());
        batch_.run_time += period_ * rest;
    }
}

/// A shift ends with a falling edge, on which the module may start to drive. The very next opcode lets go,
/// and the fixture's series resistor carries the overlap.
void MpsseEncoder::send_and_release(const usb::Bits& bits) {
    send(bits);
    pins_ = pins_.releasing(mpsse::data_out);
    put_pins(usb::low_pins);
}

void MpsseEncoder::receive(std::size_t count) {
    shift(mpsse::read_bytes, count, {});
}

void MpsseEncoder::exchange(ByteView bytes) {
    shift(mpsse::exchange_bytes, bytes.size(), bytes);
}

void MpsseEncoder::put(std::uint8_t opcode, std::size_t first, std::size_t second) {
    batch_.opcodes.insert(batch_.opcodes.end(), {opcode, low_byte(first), low_byte(second)});
    batch_.run_time += opcode_allowance;
}

void MpsseEncoder::put_pins(usb::PinMask byte) {
    if (byte == usb::high_pins) {
        put(mpsse::set_high_pins, pins_.levels >> 8U, pins_.outputs >> 8U);
    } else {
        put(mpsse::set_low_pins, pins_.levels, pins_.outputs);
    }
}

void MpsseEncoder::shift(std::uint8_t opcode, std::size_t count, ByteView data) {
    for (std::size_t done = 0; done < count; done += longest_shift) {
        const std::size_t size = std::min(count - done, longest_shift);
        put(opcode, size - 1, (size - 1) >> 8U);
        if (!data.empty()) {
            append(batch_.opcodes, data.subspan(done, size));
        }
        batch_.run_time += period_ * 8 * size;
    }
}

}  // namespace epd::ftdi
