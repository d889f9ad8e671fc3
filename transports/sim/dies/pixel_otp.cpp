// Burning and reading a pixel controller's one-time memory.

#include <fmt/core.h>

#include "transports/sim/dies/pixel_die.hpp"

namespace epd::sim {
namespace {

constexpr unsigned spare_vcom = 0x80;
constexpr unsigned spare_waveform = 0x20;
constexpr unsigned internal_voltage = 0x03;

/// As the temperature register has it.
int sixteenths_in(ByteView bytes) {
    return ((bytes[0] ^ 0x80) - 0x80) * 16 + (bytes.size() > 1 ? bytes[1] >> 4 : 0);
}

/// Three bytes: low[7:0]; high[3:0] and low[11:8]; high[11:4]. Or two: low and high, in whole degrees.
bool covers(ByteView range, int sixteenths) {
    if (range.size() == 2) {
        return sixteenths_in(range.first(1)) < sixteenths && sixteenths <= sixteenths_in(range.last(1));
    }
    const auto twelve_bits = [](int code) { return (code ^ 0x800) - 0x800; };
    return twelve_bits(range[0] | (range[1] & 0x0F) << 8) < sixteenths &&
           sixteenths <= twelve_bits(range[1] >> 4 | range[2] << 4);
}

}  // namespace

Otp::Region PixelDie::selected_vcom() const {
    return otp_.vcom(facts_.has_spare_vcom && (otp_.read(otp_.options())[0] & spare_vcom) != 0);
}

Otp::Region PixelDie::selected_waveform() const {
    return otp_.waveform(facts_.banks > 1 && (otp_.read(otp_.options())[0] & spare_waveform) != 0);
}

unsigned PixelDie::slots_to_burn() const {
    return board_.traits.has(Trait::slot_from_register) ? written_slots_ : otp_.read(otp_.options())[0];
}

void PixelDie::load_otp_registers() {
    held(Op::write_vcom) = to_bytes(otp_.read(selected_vcom()));
    held(Op::write_options) = to_bytes(otp_.read(otp_.options()));
    held(Op::write_user_id) = to_bytes(otp_.read(otp_.user_id()));
    held(Op::write_init_code) = to_bytes(otp_.read(otp_.init_code()));
}

ByteView PixelDie::shown(Op write, Otp::Region stored) const {
    return board_.faults.has(Fault::registers_read_otp) ? otp_.read(stored) : held(write);
}

void PixelDie::load_lut(bool mode_2) {
    const ByteView array = otp_.read(selected_waveform());
    const int sixteenths = sixteenths_in(held(Op::write_temperature));
    const bool old = facts_.is(Generation::ssd1607);

    // SSD1607's set 0 has no range, and is its default.
    ByteView set = old ? array.first(facts_.set_bytes) : ByteView{};
    for (std::size_t range = 0; range < facts_.ranges; ++range) {
        const std::size_t number = old ? range + 1 : range;
        const bool for_mode_2 = !old && (held(Op::write_options).at(1 + number / 8) >> number % 8 & 1) != 0;
        if (for_mode_2 == mode_2 &&
            covers(array.subspan(facts_.sets * facts_.set_bytes + range * facts_.range_bytes(),
                                 facts_.range_bytes()),
                   sixteenths)) {
            set = array.subspan(number * facts_.set_bytes, facts_.set_bytes);
        }
    }

    Bytes& lut = held(Op::write_lut);
    if (set.empty()) {
        if (!board_.traits.has(Trait::load_keeps_lut)) {
            std::ranges::fill(lut, 0);
        }
        return;
    }
    std::ranges::copy(set.first(lut.size()), lut.begin());
    if (facts_.vcom_byte != 0) {
        held(Op::write_vcom) = {set[facts_.vcom_byte]};
    }
    if (facts_.frame_bytes != 0) {
        held(Op::dummy_lines) = {set[facts_.frame_bytes]};
        held(Op::line_width) = {set[facts_.frame_bytes + 1]};
    }
}

void PixelDie::load_waveform() {
    otp_was_read_ = true;
    if (board_.faults.has(Fault::ignore_0x31) ||
        (has_burned_ && board_.faults.has(Fault::ignore_0x31_after_burn)) ||
        !require_running(false, "loading the waveform OTP")) {
        return;
    }
    check_counter();
    if (!board_.traits.has(Trait::load_hidden)) {
        for (const std::uint8_t byte : otp_.read(selected_waveform())) {
            ram_.cell(Plane::mono) = byte;
            ram_.step();
        }
    }
    start(Task::other, 10ms);
}

void PixelDie::compute_crc() {
    // The real polynomial is not public. This one is no standard's, so that nobody comes to rely on it.
    constexpr unsigned polynomial = 0x5B93;
    unsigned crc = 0xFFFF;
    const bool of_otp = board_.traits.has(Trait::load_hidden) && !board_.faults.has(Fault::ignore_0x31);
    for (const std::uint8_t byte : of_otp ? otp_.read(selected_waveform()) : ram_.bytes(Plane::mono)) {
        crc ^= unsigned{byte} << 8U;
        for (int bit = 0; bit < 8; ++bit) {
            crc = crc << 1U ^ (crc >> 15U & 1U) * polynomial;
        }
    }
    crc_ = static_cast<std::uint16_t>(crc);
    start(Task::other, 5ms);
}

bool PixelDie::has_programming_voltage() {
    if (!burn_.needs_vpp) {
        return true;
    }
    if (!board_.vpp) {
        violation(fmt::format("burn {:02X} began with VPP off", opcode()));
        return false;
    }
    if (board_.now - board_.vpp_changed < vpp_settling) {
        violation(fmt::format("burn {:02X} began before VPP had settled for 5 ms", opcode()));
        return false;
    }
    const bool needs_it_early = op_ == Op::burn_waveform || op_ == Op::burn_options;
    return vpp_since_reset_ || !needs_it_early || !board_.traits.has(Trait::vpp_from_reset);
}

void PixelDie::burn() {
    if (!require_running(false, fmt::format("burn {:02X}", opcode()))) {
        return;
    }
    Otp::Region region = otp_.init_code();
    Bytes wanted = held(Op::write_init_code);
    if (op_ == Op::burn_password) {
        wanted.clear();  // its register is not described
    } else if (op_ == Op::burn_vcom) {
        region = otp_.vcom(facts_.has_spare_vcom && (slots_to_burn() & spare_vcom) != 0);
        wanted = held(Op::write_vcom);
    } else if (op_ == Op::burn_options) {
        region = otp_.options();
        wanted = held(Op::write_options);
        append(wanted, held(Op::write_user_id));
    } else if (op_ == Op::burn_waveform) {
        check_counter();
        region = otp_.waveform(facts_.banks > 1 && (slots_to_burn() & spare_waveform) != 0);
        wanted.resize(region.size);
        for (std::uint8_t& byte : wanted) {
            byte = ram_.cell(Plane::mono);
            ram_.step();
        }
    }

    const Bytes& mode = held(Op::program_mode);
    burn_ = {.needs_vpp = mode.empty() || (mode[0] & internal_voltage) != internal_voltage};
    if (has_programming_voltage() && !board_.faults.has(Fault::dead_vpp)) {
        burn_.bits = otp_.missing_bits(region.start, wanted);
    }
    if (!burn_.bits.empty() && board_.faults.has(Fault::weak_bit)) {
        burn_.bits.pop_back();
        if (board_.faults.value(Fault::weak_bit) != 0) {
            board_.faults.spend(Fault::weak_bit);
        }
    }
    has_burned_ = true;
    event(fmt::format("BURN {:02X}", opcode()));
    start(Task::burn, op_ == Op::burn_waveform ? 500ms : 50ms);
}

void PixelDie::burn_automated() {
    constexpr std::array burns{Op::burn_init_code, Op::burn_password, Op::burn_vcom, Op::burn_waveform,
                               Op::burn_options};
    const auto named = static_cast<Op>(held(op_)[0]);
    if ((held(Op::program_mode)[0] & internal_voltage) != internal_voltage ||
        std::ranges::count(burns, named) == 0) {
        violation("command 17 needs the internal programming voltage, and a burn opcode");
        return;
    }
    op_ = named;
    phase_ = Phase::ignoring;
    clock_ = true;
    burn();
    clock_ = analog_ = false;
}

bool PixelDie::strikes(Fault fault) const {
    return board_.faults.has(fault) &&
           (board_.faults.value(fault) == 0 || board_.faults.value(fault) == static_cast<int>(task_op_));
}

void PixelDie::advance_burn() {
    if (ends_ == never) {
        return;
    }
    const bool pulled = strikes(Fault::removed_in_burn);
    const bool hangs = strikes(Fault::busy_stuck_in_burn);
    const double furthest = pulled || hangs ? 0.5 : 1.0;
    const double part = std::clamp(1.0 * (board_.now - rises_) / (ends_ - rises_), 0.0, furthest);
    const auto due = static_cast<std::size_t>(part * static_cast<double>(burn_.bits.size()));
    for (; burn_.done < due; ++burn_.done) {
        otp_.set_bit(burn_.bits[burn_.done]);
    }
    if (const int quarters = static_cast<int>(part * 4); quarters > burn_.saved) {
        burn_.saved = quarters;
        otp_.save();
    }
    if (part < furthest) {
        return;
    }
    if (pulled) {
        board_.faults.spend(Fault::removed_in_burn);
        board_.pulled = true;
        end_burn("BURN CUT");
    } else if (hangs) {
        board_.hung = true;
        ends_ = never;
    } else {
        // It stays until the host's next move, so that BUSY is seen to fall.
        leaves_socket_ = strikes(Fault::removed_after_burn);
        if (leaves_socket_) {
            board_.faults.spend(Fault::removed_after_burn);
        }
        end_burn("BURN END");
    }
}

void PixelDie::end_burn(std::string_view how) {
    otp_.save();
    event(std::string(how));
    task_ = Task::none;
    burn_ = {};
}

void PixelDie::vpp_switched() {
    vpp_since_reset_ = false;
    if (board_.vpp && task_ == Task::sensing) {
        violation("VPP came on during VCOM sensing");
    }
    if (!board_.vpp && task_ == Task::burn && burn_.needs_vpp) {
        if (!board_.hung) {
            violation("VPP went off during a burn");
        }
        // The chip cannot tell, and stays BUSY for the rest of its time.
        end_burn("BURN CUT");
        task_ = Task::other;
    }
}

}  // namespace epd::sim
