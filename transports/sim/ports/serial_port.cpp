#include <fmt/core.h>

#include "transports/sim/ports/port.hpp"

namespace epd::sim {

void Port::too_short(Duration took, int least_ns, std::string_view what) const {
    // SSD1607 is the slowest, so a host set up for a sibling is too fast for it.
    board_.log.violation(
        fmt::format("{} was {} ns, and {} needs {} ns", what, took.count(), board_.facts.name, least_ns),
        board_.facts.is(Generation::ssd1607) ? Excuse::other_chip : Excuse::bad_wiring);
}

const SerialTiming& SerialPort::limits() const {
    return reading_ ? read_timing : board().facts.timing;
}

void SerialPort::update(const Wires& before, const Wires& now) {
    const Duration at = board().now;
    if (now.selected() && !before.selected()) {
        gap_ = since(deselected_);
        require(gap_, board().facts.timing.select_high_ns, "the time with CS# high");
        selected_ = at;
    }
    if (now.sda() != before.sda()) {
        if (clocked_) {
            require(since(rose_), limits().data_hold_ns, "the SDA hold time");
        }
        sda_changed_ = at;
    }
    if (now.dc() != before.dc() && uses_dc()) {
        if (bits_ > 0) {
            board().log.violation("D/C# changed in the middle of a byte");
        }
        require(since(rose_), limits().dc_hold_ns, "the D/C# hold time");
        dc_changed_ = at;
    }
    if (now.selected() && now.scl() && !before.scl()) {
        rise(now);
    } else if (clocked_ && before.scl() && !now.scl()) {
        require(since(rose_), limits().half_period_ns,
                reading_ ? "SCL's high time in a read" : "SCL's high time");
        fell_ = at;
    }
    if (before.selected() && !now.selected()) {
        deselect();
    } else if (now.selected() && !now.scl()) {
        output_ = output(now);
    }
}

void SerialPort::rise(const Wires& now) {
    const bool was_reading = reading_;
    reading_ = half_duplex() && output_ != Level::floating;
    const SerialTiming& least = limits();
    if (clocked_) {
        if (reading_ == was_reading) {
            require(since(rose_), least.period_ns,
                    reading_ ? "the clock period in a read" : "the clock period");
        }
        require(since(fell_), least.half_period_ns, reading_ ? "SCL's low time in a read" : "SCL's low time");
    } else {
        lead_ = since(selected_);
        require(lead_, least.select_setup_ns, "the CS# set-up time");
    }
    if (reading_ && !was_reading) {
        require(lead_, least.select_setup_ns, "the CS# set-up time of a read");
        require(gap_, least.select_high_ns, "the time with CS# high before a read");
    }
    if (reading_ && now.host_drives_sda()) {
        board().log.violation("contention on SDA: the host drove it while the chip was answering");
    }
    require(since(sda_changed_), least.data_setup_ns, "the SDA set-up time");
    require(since(dc_changed_), least.data_setup_ns, "the D/C# set-up time");

    clocked_ = true;
    rose_ = board().now;
    word_ = word_ << 1U | (now.sda() ? 1U : 0U);
    if (++bits_ == word_bits()) {
        take_word(now, reading_);
        bits_ = 0;
        word_ = 0;
    }
}

void SerialPort::deselect() {
    if (clocked_) {
        require(since(std::max(rose_, fell_)), limits().select_hold_ns, "the CS# hold time");
        deselected_ = board().now;
    }
    if (bits_ > 0) {
        board().log.violation(fmt::format("CS# rose after {} of a word's {} bits", bits_, word_bits()));
    }
    bits_ = 0;
    word_ = 0;
    output_ = Level::floating;
    reading_ = clocked_ = false;
}

void SerialPort::drive(ModulePins& pins) const {
    if (output_ == Level::floating) {
        return;
    }
    if (pins.sda != Level::floating) {
        board().log.violation("contention on SDA: both chips of the pair answered a read");
    }
    pins.sda = output_;
}

}  // namespace epd::sim
