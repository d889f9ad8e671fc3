#include "transports/sim/dies/pixel_die.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

namespace epd::sim {
namespace {

constexpr std::size_t logged_parameters = 10;
/// A host may try a window this large on any chip.
constexpr int probed_columns = 50;
constexpr int probed_rows = 300;
constexpr std::uint8_t chip_id = 0x01;
constexpr std::uint8_t busy_flag = 0x04;

}  // namespace

PixelDie::PixelDie(Board& board, int index, bool blank)
    : board_(board),
      facts_(board.facts),
      index_(index),
      ram_(facts_, facts_.taller_rows > 0 && board.traits.has(Trait::gates_384)),
      otp_(facts_, board.folder, index == 0 ? "" : "second", blank) {
    for (std::size_t code = 0; code < registers_.size(); ++code) {
        registers_.at(code).resize(facts_.length(static_cast<Op>(code)));
    }
    ram_.shares_row = board_.faults.has(Fault::shared_ram_row);
    if (board_.traits.has(Trait::lut_is_set)) {
        held(Op::write_lut).resize(facts_.set_bytes);
    }
}

void PixelDie::power_on() {
    ram_.scramble(board_.random);
    sensor_pointer_ = 0;
    leave_reset({});
}

void PixelDie::halt(std::string_view cause) {
    log_command();
    if (task_ == Task::burn) {
        if (!cause.empty() && !board_.hung) {
            violation(fmt::format("{} during a burn", cause));
        }
        end_burn("BURN CUT");
    }
    board_.pulled |= std::exchange(leaves_socket_, false);
    task_ = Task::none;
    phase_ = Phase::idle;
    asleep_ = false;
}

void PixelDie::leave_reset(Duration /*width*/) {
    reset_registers();
    vpp_since_reset_ = board_.vpp;
    if (board_.traits.has(Trait::reset_loses_ram)) {
        ram_.scramble(board_.random);
    }
    if (board_.traits.has(Trait::busy_after_reset)) {
        start(Task::reset, 3ms, 5ms);
    }
    // The newer chips wait for 0x12 (SSD1619A rev 0.10, section 9.1; SSD1607 rev 0.20, section 10.1).
    if (facts_.is(Generation::ssd1607)) {
        load_otp_registers();
    }
}

void PixelDie::reset_registers() {
    for (Bytes& bytes : registers_) {
        std::ranges::fill(bytes, 0);
    }
    held(Op::gate_count) = {low_byte(facts_.gates - 1), low_byte((facts_.gates - 1) >> 8), 0};
    held(Op::choose_sensor) = {0x48};
    hold_temperature(0x7FF);
    held(Op::stages) = {0xFF};
    held(Op::sense_time) = {0x09};
    held(Op::dummy_lines) = {facts_.dummy_lines};
    held(Op::line_width) = {facts_.line_width};
    ram_.reset_addressing();
    clock_ = analog_ = vci_low_ = false;
    share_clock(long_ago);
    hv_low_ = facts_.needs_block_setup;
    crc_ = 0;
    written_slots_ = 0;
}

void PixelDie::advance() {
    if (task_ == Task::burn) {
        advance_burn();
    }
    if (task_ == Task::none || board_.now < ends_) {
        return;
    }
    if (const Task ended = std::exchange(task_, Task::none); ended == Task::refresh) {
        finish_refresh();
    } else if (ended == Task::failing_refresh && board_.faults.has(Fault::restart_in_refresh)) {
        event("RESTART");
        power_on();
    }
}

bool PixelDie::busy() const {
    return asleep_ || board_.faults.has(Fault::busy_stuck) || (task_ != Task::none && board_.now >= rises_);
}

std::uint8_t PixelDie::status() const {
    return busy() ? chip_id | busy_flag : chip_id;
}

void PixelDie::start(Task task, Duration length, Duration delay) {
    task_ = task;
    board_.at_work = true;
    task_op_ = op_;
    rises_ = board_.now + delay;
    ends_ = rises_ + board_.scaled(length);
}

void PixelDie::command(std::uint8_t opcode, bool readable) {
    end_command();
    count_ = 0;
    phase_ = Phase::ignoring;
    const std::optional<Op> own = own_command(opcode);
    if (!own) {
        return;
    }
    op_ = *own;
    if (std::exchange(leaves_socket_, false)) {
        board_.pulled = true;
        return;
    }
    if (board_.log.recording()) {
        unlogged_ = {opcode};
    }
    const int parameters = facts_.parameters(op_);
    if (parameters == 0 || parameters == replies) {
        log_command();
    }
    if (!accepts(readable)) {
        return;
    }
    if (parameters == replies) {
        begin_reply();
    } else if (parameters == any_length) {
        phase_ = Phase::ram_write;
        check_counter();
    } else {
        phase_ = Phase::parameters;
        if (parameters == 0) {
            execute();
        }
    }
}

// No datasheet describes this. It is the least with which the public drivers of such panels work.
std::optional<Op> PixelDie::own_command(std::uint8_t opcode) const {
    constexpr std::array ram_commands{Op::entry_mode, Op::write_mono, Op::write_red,
                                      Op::x_window,   Op::y_window,   Op::fill_red,
                                      Op::fill_mono,  Op::x_counter,  Op::y_counter};
    if (!board_.spec.wiring.pair_by_opcode) {
        return static_cast<Op>(opcode);
    }
    const auto op = static_cast<Op>(opcode & 0x7F);
    const bool for_second = opcode >= 0x80;
    const bool for_first_alone = facts_.parameters(op) == replies || std::ranges::count(ram_commands, op) > 0;
    return (index_ == 0 ? !for_second : for_second || !for_first_alone) ? std::optional{op} : std::nullopt;
}

bool PixelDie::accepts(bool readable) {
    if (asleep_) {
        violation(fmt::format("command {:02X} came in deep sleep, which only RES# ends", opcode()));
    } else if (board_.faults.has(Fault::busy_stuck)) {
        violation(fmt::format("command {:02X} came while BUSY was high", opcode()));
    } else if (task_ == Task::reset) {
        violation(fmt::format("command {:02X} came while the chip was BUSY with its reset", opcode()));
    } else if (task_ != Task::none) {
        violation(fmt::format("command {:02X} came while the chip was BUSY with command {:02X}", opcode(),
                              static_cast<unsigned>(task_op_)));
    } else if (facts_.parameters(op_) == absent) {
        violation(fmt::format("{} has no command {:02X}", facts_.name, opcode()),
                  any_chip_has(op_) ? Excuse::other_chip : Excuse::bad_wiring);
    } else if (facts_.parameters(op_) == replies && !readable) {
        violation(fmt::format("command {:02X} reads, and {} cannot be read over SPI", opcode(), facts_.name),
                  Excuse::other_chip);
    } else {
        return true;
    }
    return false;
}

void PixelDie::data(std::uint8_t byte) {
    if (!unlogged_.empty()) {
        unlogged_.push_back(byte);
        if (unlogged_.size() > logged_parameters || unlogged_.size() == facts_.length(op_) + 1) {
            log_command();
        }
    }
    if (phase_ == Phase::ram_write) {
        write_ram(byte);
    } else if (phase_ == Phase::parameters) {
        Bytes& parameters = held(op_);
        if (++count_ <= parameters.size()) {
            parameters[count_ - 1] = byte;
            if (count_ == parameters.size()) {
                execute();
            }
        }
    } else if (phase_ != Phase::ignoring) {
        violation(phase_ == Phase::idle
                      ? "data came with no command before it"
                      : fmt::format("data was written to command {:02X}, which reads", opcode()));
    }
}

void PixelDie::end_command() {
    log_command();
    const std::size_t wanted = facts_.length(op_);
    // Drivers send a whole waveform set to 0x32, and an over-long write finds the length of its register.
    const bool lut = op_ == Op::write_lut;
    if (phase_ == Phase::parameters && (count_ < wanted || (count_ > wanted && !lut))) {
        violation(fmt::format("command {:02X} takes {} parameter{} on {}, and got {}", opcode(), wanted,
                              wanted == 1 ? "" : "s", facts_.name, count_),
                  lut || any_chip_takes(op_, count_) ? Excuse::other_chip : Excuse::bad_wiring);
    }
    phase_ = Phase::idle;
}

void PixelDie::execute() {
    const auto x_address = [this](std::size_t at) {
        return facts_.counts_pixels() ? line_in(op_, 2 * at) / 8 : held(op_).at(at) & 0x3F;
    };
    switch (op_) {
    case Op::soft_reset:
        reset_registers();
        load_otp_registers();
        if (facts_.is(Generation::ssd1607) && board_.traits.has(Trait::soft_reset_clears)) {
            held(Op::write_vcom) = {0};
        }
        // Real parts are slow to raise BUSY here.
        return start(Task::other, 4ms, 2ms);
    case Op::write_options:
        written_slots_ = held(op_)[0];
        return;
    case Op::entry_mode:
        ram_.entry_mode = held(op_)[0];
        return;
    case Op::x_window:
        ram_.x = {x_address(0), x_address(1), ram_.x.counter};
        return check_window(ram_.x, facts_.sources / 8, probed_columns, 'X');
    case Op::y_window:
        ram_.y = {line_in(op_), line_in(op_, 2), ram_.y.counter};
        return check_window(ram_.y, std::max(facts_.gates + facts_.spare_rows, facts_.taller_rows),
                            probed_rows, 'Y');
    case Op::x_counter:
        ram_.x.counter = x_address(0);
        return;
    case Op::y_counter:
        ram_.y.counter = line_in(op_);
        return;
    case Op::fill_mono:
    case Op::fill_red:
        ram_.fill(op_ == Op::fill_red ? Plane::red : Plane::mono, held(op_)[0]);
        return start(Task::other, 5ms);
    case Op::sense_time:
        if (((held(op_)[0] & 0x40) != 0) == facts_.is(Generation::ssd1607)) {
            violation(fmt::format("command 29 has the wrong bit 6 for {}", facts_.name), Excuse::other_chip);
        }
        return;
    case Op::load_temperature:
        if (require_running(false, "reading the sensor")) {
            load_temperature();
            start(Task::other, 5ms);
        }
        return;
    case Op::command_sensor:
        return command_sensor();
    case Op::activate:
        return activate();
    case Op::sense_vcom:
        return sense_vcom();
    case Op::detect_vci:
        return detect_vci();
    case Op::detect_hv:
        return detect_hv();
    case Op::deep_sleep:
        return enter_sleep();
    case Op::gate_count:
        if (line_in(op_) + 1 < facts_.fewest_gates) {
            violation(fmt::format("{} scans at least {} gate lines", facts_.name, facts_.fewest_gates),
                      Excuse::other_chip);
        }
        return;
    case Op::burn_automated:
        return burn_automated();
    case Op::burn_password:
    case Op::burn_init_code:
    case Op::burn_vcom:
    case Op::burn_waveform:
    case Op::burn_options:
        return burn();
    case Op::load_waveform:
        return load_waveform();
    case Op::compute_crc:
        return compute_crc();
    default:
        return;
    }
}

void PixelDie::share_clock(Duration until) {
    if (index_ == 0) {
        board_.first_clock_ends = until;
    }
}

bool PixelDie::require_running(bool analog, std::string_view what) {
    if (!clock_) {
        violation(fmt::format("{} needs the clock on (22=80, then 20)", what));
    } else if (index_ != 0 && board_.now >= board_.first_clock_ends) {
        // SSD1680 rev 0.14, section 6.12
        violation(fmt::format("{} needs the first chip's clock on, as this one has no oscillator", what));
        return false;
    } else if (analog && !analog_) {
        violation(fmt::format("{} needs the analog block on (22=C0, then 20)", what));
    }
    return clock_ && (analog_ || !analog);
}

int PixelDie::line_in(Op op, std::size_t at) const {
    return held(op).at(at) | (held(op).at(at + 1) & (facts_.gates > 512 ? 3 : 1)) << 8;
}

void PixelDie::violation(std::string_view text, Excuse excuse) {
    board_.log.violation(fmt::format("{}{}", index_ == 0 ? "" : "second chip: ", text), excuse);
}

void PixelDie::event(const std::string& line) {
    board_.log.event(index_ == 0 ? line : "second: " + line);
}

void PixelDie::log_command() {
    if (!unlogged_.empty()) {
        event(to_hex(std::exchange(unlogged_, {}), " "));
    }
}

}  // namespace epd::sim
