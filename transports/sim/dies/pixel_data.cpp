// Data to and from a pixel controller: RAM writes, and every reply.

#include <fmt/core.h>

#include "transports/sim/dies/pixel_die.hpp"

namespace epd::sim {

void PixelDie::check_window(const Ram::Axis& axis, int size, int largest, char name) {
    // Public drivers end their windows one past the last address, and panels work.
    const int last = std::max(axis.start, axis.end);
    if (last > size) {
        violation(fmt::format("the {} window reaches address {}, and {} ends at {}", name, last, facts_.name,
                              size - 1),
                  last <= largest ? Excuse::size_probe : Excuse::bad_wiring);
    }
}

void PixelDie::check_counter() {
    if (!ram_.x.inside() || !ram_.y.inside()) {
        violation(fmt::format("command {:02X} began with the address counter outside the window", opcode()));
    }
}

std::uint8_t PixelDie::noise() {
    constexpr unsigned bytes_per_flip = 12;
    if (!board_.faults.has(Fault::noisy_link) || board_.random() % bytes_per_flip != 0) {
        return 0;
    }
    return low_byte(1U << board_.random() % 8);
}

std::uint8_t PixelDie::read_cell(Plane plane) {
    const bool stuck =
        board_.faults.has(Fault::stuck_ram) && board_.faults.value(Fault::stuck_ram) == ram_.number(plane);
    return ram_.ordered(ram_.cell(plane) | (stuck ? 0x10 : 0)) ^ noise();
}

void PixelDie::write_ram(std::uint8_t byte) {
    // The corrupted byte is early enough to lie within every chip's waveform map.
    constexpr std::size_t corrupted_byte = 37;
    constexpr std::size_t longest_clean_write = 1000;
    std::uint8_t& cell = ram_.cell(op_ == Op::write_red ? Plane::red : Plane::mono);
    cell = ram_.ordered(byte) ^ noise();
    ram_.step();
    if (count_ == corrupted_byte) {
        cell_to_corrupt_ = &cell;
    } else if (count_ == longest_clean_write && otp_was_read_ && board_.faults.has(Fault::corrupt_staging)) {
        *cell_to_corrupt_ ^= 0x10U;
    }
    ++count_;
}

std::uint8_t PixelDie::status_register() const {
    return low_byte(status() | (hv_low_ ? 0x20 : 0) | (vci_low_ ? 0x10 : 0));
}

void PixelDie::begin_reply() {
    if (facts_.has_sdo && board_.traits.has(Trait::sdo_apart)) {
        return;
    }
    switch (op_) {
    case Op::read_init_code:
        reply_ = to_bytes(shown(Op::write_init_code, otp_.init_code()));
        break;
    case Op::read_temperature:
        reply_ = held(Op::write_temperature);
        if (reply_.size() > 1) {
            reply_[1] &= 0xF0U;
        }
        break;
    case Op::read_revision:
        reply_ = {0x0D};
        break;
    case Op::read_options:
        reply_ = to_bytes(shown(Op::write_options, otp_.options()));
        reply_.insert(reply_.begin() + 1, held(Op::write_vcom)[0]);
        break;
    case Op::read_user_id:
        reply_ = to_bytes(shown(Op::write_user_id, otp_.user_id()));
        break;
    case Op::read_status:
        reply_ = {status_register()};
        break;
    case Op::read_lut:
        otp_was_read_ = true;
        if (board_.faults.has(Fault::ignore_0x33) || board_.traits.has(Trait::no_0x33)) {
            return;
        }
        reply_ = held(Op::write_lut);
        break;
    case Op::read_crc:
        if (board_.traits.has(Trait::no_crc)) {
            return;
        }
        reply_ =
            board_.traits.has(Trait::crc_is_status) ? Bytes{} : Bytes{low_byte(crc_ >> 8), low_byte(crc_)};
        break;
    default:
        // RAM, after a dummy byte that could be anything.
        reply_ = {low_byte(board_.random())};
        check_counter();
    }
    phase_ = Phase::replying;
    fetch_reply();
}

void PixelDie::next_reply() {
    if (reads_ram() && !board_.traits.has(Trait::read_stays)) {
        ram_.step();
    }
    ++count_;
    fetch_reply();
}

bool PixelDie::reads_ram() const {
    return count_ > 0 && (op_ == Op::read_ram || op_ == Op::read_only_plane);
}

void PixelDie::fetch_reply() {
    if (reads_ram()) {
        const bool red = op_ == Op::read_ram && (held(Op::plane_to_read)[0] & 1) != 0;
        reply_byte_ = read_cell(red ? Plane::red : Plane::mono);
    } else {
        const std::uint8_t filler = board_.traits.has(Trait::crc_is_status) ? status_register() : 0;
        reply_byte_ = count_ < reply_.size() ? reply_[count_] : filler;
    }
}

}  // namespace epd::sim
