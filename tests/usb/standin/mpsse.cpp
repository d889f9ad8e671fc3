#include "tests/usb/standin/mpsse.hpp"

#include <fmt/core.h>

#include "tests/usb/standin/mpsse_opcodes.hpp"

namespace epd::standin {
namespace {

constexpr std::uint16_t sck = 0x01;
constexpr std::uint16_t data_out = 0x02;
constexpr std::uint16_t data_in = 0x04;
constexpr std::uint16_t gpiol1_pin = 0x20;

/// Three bytes at 60 MHz. No figure is guaranteed, and those that have been measured are longer.
constexpr Duration pin_opcode_time = 50ns;

bool has(std::uint8_t code, unsigned flag) {
    return (code & flag) != 0;
}

/// With its parameters, but not the data of a byte shift.
std::size_t length_of(std::uint8_t code) {
    if (code < opcode::set_low) {
        return has(code, opcode::counts_bits) && !has(code, opcode::writes) ? 2 : 3;
    }
    switch (code) {
    case opcode::set_low:
    case opcode::set_high:
    case opcode::set_divisor:
    case opcode::pulse_bytes:
    case opcode::pulse_bytes_until_high:
    case opcode::pulse_bytes_until_low:
    case opcode::open_drain:
        return 3;
    case opcode::pulse_bits:
        return 2;
    default:
        return 1;
    }
}

}  // namespace

bool Mpsse::knows(std::uint8_t code) const {
    if (code < opcode::set_low) {
        return has(code, opcode::writes | opcode::reads) && !has(code, opcode::tms);
    }
    if (code == opcode::open_drain) {
        return model_ == &facts_of(bench::Model::ft232h);
    }
    const bool high_speed_only =
        code <= opcode::pulse_bytes || (code >= opcode::pulse_until_high && code <= opcode::adaptive_off) ||
        code == opcode::pulse_bytes_until_high || code == opcode::pulse_bytes_until_low;
    return code <= opcode::wait_low || (high_speed_only && model_->high_speed);
}

bool Mpsse::work(Replies& replies) {
    const std::uint8_t code = command_[0];
    if (waiting_) {
        const bool wanted = code == opcode::wait_high || code == opcode::pulse_until_high;
        pulse(code >= opcode::pulse_until_high ? 1 : 0, wanted);
        waiting_ = gpiol1() != wanted;
    }
    while (bytes_left_ > 0 && !has(code, opcode::writes) && replies.bytes.size() < model_->in_fifo) {
        --bytes_left_;
        shift(0, 8, replies);
    }
    return !waiting_ && replies.bytes.size() < model_->in_fifo;
}

void Mpsse::feed(std::uint8_t byte, Replies& replies) {
    if (bytes_left_ > 0) {
        --bytes_left_;
        shift(byte, 8, replies);
    } else if (length_ == 0 && !knows(byte)) {
        if (byte != opcode::first_sync && byte != opcode::second_sync) {
            jig_->violation(fmt::format("MPSSE opcode {:02X} is not one that this part has", byte));
        }
        answer(opcode::bad_command, replies);
        answer(byte, replies);
    } else {
        command_.at(length_++) = byte;
        if (length_ == length_of(command_[0])) {
            length_ = 0;
            execute(replies);
        }
    }
}

void Mpsse::execute(Replies& replies) {
    const std::uint8_t code = command_[0];
    if ((code == opcode::set_high || code == opcode::read_high) && model_->pins <= 0xFF) {
        jig_->violation(fmt::format("MPSSE opcode {:02X} is for high pins, and this part has none", code));
    }
    switch (code) {
    case opcode::set_low:
    case opcode::set_high:
        set_pins(code == opcode::set_low ? 0 : 8);
        break;
    case opcode::read_low:
        answer(jig_->sample(0x00FF), replies);
        break;
    case opcode::read_high:
        answer(jig_->sample(0xFF00) >> 8U, replies);
        break;
    case opcode::loopback_on:
    case opcode::loopback_off:
        loopback_ = code == opcode::loopback_on;
        break;
    case opcode::set_divisor:
        divisor_ = word();
        break;
    case opcode::send_immediate:
        if (!replies.bytes.empty()) {
            replies.flushes.push_back(jig_->now());
        }
        break;
    case opcode::wait_high:
    case opcode::wait_low:
    case opcode::pulse_until_high:
    case opcode::pulse_until_low:
        waiting_ = true;
        break;
    case opcode::divide_by_5_off:
    case opcode::divide_by_5_on:
        divide_by_5_ = code == opcode::divide_by_5_on;
        break;
    case opcode::three_phase_on:
    case opcode::three_phase_off:
        three_phase_ = code == opcode::three_phase_on;
        break;
    case opcode::pulse_bits:
        pulse(command_[1] % 8U + 1, std::nullopt);
        break;
    case opcode::pulse_bytes:
        pulse(8 * (word() + 1), std::nullopt);
        break;
    case opcode::pulse_bytes_until_high:
    case opcode::pulse_bytes_until_low:
        pulse(8 * (word() + 1), code == opcode::pulse_bytes_until_high);
        break;
    case opcode::adaptive_on:
        jig_->violation("adaptive clocking waits for a return clock that no jig has");
        break;
    case opcode::adaptive_off:
        break;
    case opcode::open_drain:
        open_drain_ = word();
        apply();
        break;
    default:
        start_shift(replies);
    }
}

void Mpsse::start_shift(Replies& replies) {
    if (!has(command_[0], opcode::counts_bits)) {
        bytes_left_ = word() + 1;
        return;
    }
    if (command_[1] > 7) {
        jig_->violation(fmt::format("an MPSSE bit shift of {} bits", command_[1] + 1));
    }
    shift(command_[2], command_[1] % 8U + 1, replies);
}

void Mpsse::shift(std::uint8_t out, unsigned bits, Replies& replies) {
    const std::uint8_t code = command_[0];
    const bool lsb_first = has(code, opcode::lsb_first);
    // The bits that a short read does not fill are undefined, so they are set for a missing mask to show.
    unsigned in = 0xFF;
    for (unsigned bit = 0; bit < bits; ++bit) {
        const bool level = has(out, lsb_first ? 1U << bit : 0x80U >> bit);
        const bool sampled = clock_bit(has(code, opcode::writes) ? std::optional(level) : std::nullopt,
                                       has(code, opcode::reads));
        in = lsb_first ? in >> 1U | (sampled ? 0x80U : 0U) : in << 1U | (sampled ? 1U : 0U);
    }
    if (has(code, opcode::reads)) {
        answer(in, replies);
    }
}

bool Mpsse::clock_bit(std::optional<bool> out, bool reads) {
    const Duration divided = Duration(1us) * (divisor_ + 1);
    const Duration half_period = divide_by_5_ ? divided / 12 : divided / 60;
    const bool idles_high = (levels_ & sck) != 0;
    const bool writes_on_first_edge = has(command_[0], opcode::write_on_falling) == idles_high;
    const bool reads_on_first_edge = has(command_[0], opcode::read_on_falling) == idles_high;
    bool in = false;
    const auto edge = [&](bool rising, bool samples) {
        const auto sample = [&] { in = loopback_ ? (levels_ & data_out) != 0 : jig_->sample(data_in) != 0; };
        jig_->spend(half_period);
        // A module changes its output on the falling edge, too late for a sample taken on that edge.
        if (samples && !rising) {
            sample();
        }
        set_levels(sck, rising);
        if (samples && rising) {
            sample();
        }
    };

    if (out && !writes_on_first_edge) {
        set_levels(data_out, *out);
    }
    edge(!idles_high, reads && reads_on_first_edge);
    if (out && writes_on_first_edge) {
        set_levels(data_out, *out);
    }
    edge(idles_high, reads && !reads_on_first_edge);
    if (three_phase_) {
        jig_->spend(half_period);
    }
    return in;
}

void Mpsse::pulse(unsigned count, std::optional<bool> until_gpiol1) {
    for (; count > 0 && (!until_gpiol1 || gpiol1() != *until_gpiol1); --count) {
        clock_bit(std::nullopt, false);
    }
}

void Mpsse::set_pins(unsigned shift) {
    const unsigned others = ~(0xFFU << shift);
    levels_ = (levels_ & others) | static_cast<unsigned>(command_[1] << shift);
    outputs_ = (outputs_ & others) | static_cast<unsigned>(command_[2] << shift);
    apply();
    jig_->spend(pin_opcode_time);
}

void Mpsse::set_levels(unsigned mask, bool high) {
    levels_ = high ? levels_ | mask : levels_ & ~mask;
    apply();
}

void Mpsse::apply() {
    jig_->drive({.levels = static_cast<std::uint16_t>(levels_),
                 .outputs = static_cast<std::uint16_t>(outputs_ & ~(open_drain_ & levels_) & model_->pins)});
}

void Mpsse::answer(unsigned byte, Replies& replies) const {
    replies.bytes.push_back({low_byte(byte), jig_->now()});
}

bool Mpsse::gpiol1() {
    return jig_->sample(gpiol1_pin) != 0;
}

}  // namespace epd::standin
