// SSD1621, sections 7 to 9, 13 and 15.

#include "transports/sim/dies/segment_die.hpp"

#include <cmath>

#include <fmt/core.h>

namespace epd::sim {
namespace {

constexpr unsigned update = 0x00;
constexpr unsigned pulse = 0x01;
constexpr unsigned scale = 0x03;
constexpr unsigned waveform = 0x04;
constexpr unsigned lock = 0x05;
constexpr unsigned analog = 0x0A;
constexpr unsigned status_address = 0x0B;
constexpr unsigned first_data = 0x10;
constexpr unsigned last_data = 0x13;

constexpr unsigned start_bit = 22;
constexpr unsigned outputs_off_bit = 21;
constexpr unsigned clock_masked_bit = 20;
constexpr unsigned polarity_bit = 22;
constexpr unsigned force_transition_bit = 19;
constexpr unsigned pump_bit = 22;
constexpr unsigned bias_bit = 20;
constexpr unsigned converter_bit = 17;
constexpr unsigned sensor_bit = 16;
constexpr unsigned busy_bit = 15;

constexpr Duration long_reset = 10ms;

/// The bits that a register has; none for a reserved address.
constexpr std::uint32_t writable_bits(unsigned address) {
    switch (address) {
    case update:
        return 0x600000;
    case pulse:
        return 0xFF0000;
    case scale:
        return 0xF00000;
    case waveform:
        return 0x480000;
    case lock:
        return 0xC00000;
    case analog:
        return 0xFBC000;
    case last_data:
        return 0x1FFFFF;
    default:
        return address >= first_data && address < last_data ? 0xFFFFFF : 0;
    }
}

}  // namespace

void SegmentDie::clear() {
    registers_ = {};
    registers_[scale] = 2U << 21U;
}

void SegmentDie::power_on() {
    clear();
    ready_ = never;
}

void SegmentDie::halt(std::string_view /*cause*/) {
    update_ends_.reset();
}

void SegmentDie::leave_reset(Duration width) {
    if (width >= (locked() || ready_ == never ? long_reset : 20us)) {
        clear();
        ready_ = board_.now + 20us;
    }
}

void SegmentDie::advance() {
    if (!update_ends_ || board_.now < *update_ends_) {
        return;
    }
    update_ends_.reset();
    // Every output was at VSS (section 9, address 00h).
    if (bit(update, outputs_off_bit)) {
        return;
    }
    board_.glass.refresh(index_, [this](int segment, int /*gate*/) -> std::optional<Ink> {
        if (segment >= board_.facts.sources) {
            return std::nullopt;
        }
        const auto number = static_cast<unsigned>(segment);
        return bit(first_data + number / 24, number % 24) != bit(waveform, polarity_bit) ? Ink::black
                                                                                         : Ink::white;
    });
}

bool SegmentDie::busy() const {
    return update_ends_.has_value() || board_.faults.has(Fault::busy_stuck);
}

bool SegmentDie::bit(unsigned address, unsigned number) const {
    return (registers_.at(address) >> number & 1U) != 0;
}

bool SegmentDie::locked() const {
    return registers_[lock] == writable_bits(lock) && !has(Fault::ignore_lock);
}

bool SegmentDie::has(Fault fault) const {
    return board_.faults.has(fault) &&
           (board_.faults.value(fault) == 0 || board_.faults.value(fault) == index_ + 1);
}

std::optional<unsigned> SegmentDie::decode(std::uint8_t header) const {
    const unsigned address = header >> 1U & 0x3FU;
    if (address <= lock || address >> 5U == static_cast<unsigned>(index_)) {
        return address & 0x1FU;
    }
    return std::nullopt;
}

std::uint32_t SegmentDie::answer(std::uint8_t header) const {
    const auto address = decode(header);
    if (address != status_address) {
        return address ? registers_.at(*address) : 0;
    }
    // A straight line that meets every row of table 7-1.
    const long reading = std::clamp(std::lround(22.45 + 0.28 * board_.spec.temperature.celsius()), 0L, 63L);
    const bool sensing = bit(analog, converter_bit) && bit(analog, sensor_bit) && !has(Fault::dead_sensor);
    return (sensing ? static_cast<std::uint32_t>(reading) << 18U : 0) | (busy() ? 1U << busy_bit : 0);
}

void SegmentDie::take(std::uint32_t frame) {
    const std::uint8_t header = low_byte(frame >> 24U);
    if (index_ == 0 && board_.log.recording()) {
        const bool writes = header >= 0x80;
        board_.log.event(fmt::format("{} {:02X}{}", writes ? "WRITE" : "READ", header >> 1U & 0x3FU,
                                     writes ? fmt::format(" {:06X}", frame & 0xFFFFFFU) : ""));
    }
    if (board_.now < ready_) {
        board_.log.violation(ready_ == never
                                 ? "a frame came before RES# had been low for 10 ms after power-on"
                                 : "a frame came less than 20 us after a reset");
    }
    if (const auto address = decode(header); address && header >= 0x80) {
        write(*address, frame);
    }
}

void SegmentDie::write(unsigned address, std::uint32_t value) {
    if (writable_bits(address) == 0) {
        board_.log.violation(fmt::format("register {:02X} cannot be written", address));
    } else if (busy()) {
        board_.log.violation(fmt::format("register {:02X} was written while the chip was BUSY", address));
    } else if (!locked() || address == lock) {
        const bool was_pumping = bit(analog, pump_bit);
        registers_.at(address) = value & writable_bits(address);
        if (!was_pumping && bit(analog, pump_bit)) {
            pump_started_ = board_.now;
        }
        if (bit(update, start_bit)) {
            registers_[update] &= ~(1U << start_bit);
            begin_update();
        }
    }
}

void SegmentDie::begin_update() {
    const std::uint32_t step = registers_[scale] >> 21U;
    std::string_view problem;
    if (!bit(analog, pump_bit) || !bit(analog, bias_bit)) {
        problem = "without the DC/DC converter and the bias divider on";
    } else if (board_.now - pump_started_ < 400ms) {
        problem = "before the DC/DC converter had run for 400 ms";
    } else if (!bit(waveform, force_transition_bit)) {
        problem = "in test mode: the force-transition bit must be set";
    } else if (bit(scale, clock_masked_bit) || step > 3) {
        problem = "with the clock masked or at a reserved scale";
    }
    if (!problem.empty()) {
        board_.log.violation(fmt::format("an update began {}", problem));
        return;
    }
    // The clock times the update (section 7.3). That none begins without it is derived.
    if (has(Fault::no_clock)) {
        return;
    }
    const std::uint32_t steps = registers_[pulse] == 0 ? 256 : registers_[pulse] >> 16U;
    // One pulse for the segments that go on, and one for those that go off.
    update_ends_ = has(Fault::clock_stops) ? never : board_.now + board_.scaled(2 * 5ms * (steps << step));
    board_.at_work = true;
}

}  // namespace epd::sim
