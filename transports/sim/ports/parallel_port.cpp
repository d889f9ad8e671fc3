// The 8080 and 6800 buses (SSD1607 rev 0.20, sections 7.1.2, 7.1.3 and 13.2).

#include "transports/sim/ports/port.hpp"

namespace epd::sim {
namespace {

constexpr int write_pulse_ns = 60;
constexpr int read_pulse_ns = 120;
constexpr int between_pulses_ns = 60;
constexpr int data_setup_ns = 40;
constexpr int data_hold_ns = 7;
constexpr int access_ns = 140;
// The 6800 bus has neither of these.
constexpr int address_setup_ns = 10;
constexpr int select_hold_ns = 20;

class ParallelPort final : public Port {
public:
    ParallelPort(Board& board, PixelDie& die, bool motorola) : Port(board), die_(die), motorola_(motorola) {}

    void update(const Wires& before, const Wires& now) override {
        const Cycle cycle = cycle_of(now);
        if (cycle != cycle_ && cycle_ != Cycle::none) {
            finish(before, now);
        }
        if (now.data() != before.data()) {
            require(since(written_), data_hold_ns, "the data hold time");
            data_changed_ = board().now;
        }
        if (now.dc() != before.dc()) {
            if (cycle == cycle_ && cycle != Cycle::none) {
                board().log.violation("D/C# changed in the middle of a bus cycle");
            }
            dc_changed_ = board().now;
        }
        // In the 8080 bus's second form WR# stays low and CS# is the strobe.
        if (!motorola_ && before.selected() && !now.selected() && now.wr()) {
            require(since(written_), select_hold_ns, "the CS# hold time");
        }
        if (cycle != cycle_ && cycle != Cycle::none) {
            begin(cycle, now);
        }
        cycle_ = cycle;
        if (cycle_ == Cycle::read && output_ && now.data()) {
            board().log.violation("contention on D7-D0: the host drove them during a read");
        }
    }

    void drive(ModulePins& pins) const override {
        if (cycle_ != Cycle::read || !output_) {
            return;
        }
        if (pins.data) {
            board().log.violation("contention on D7-D0: both chips of the pair answered a read");
        }
        // Until the access time is over, the pins do not yet show the byte.
        pins.data = since(began_).count() < access_ns ? low_byte(~*output_) : *output_;
    }

private:
    enum class Cycle { none, write, read };

    [[nodiscard]] Cycle cycle_of(const Wires& wires) const {
        if (!wires.selected() || (motorola_ ? !wires.rd() : wires.rd() == wires.wr())) {
            return Cycle::none;
        }
        return wires.wr() ? Cycle::read : Cycle::write;
    }

    void begin(Cycle cycle, const Wires& now) {
        require(since(began_), parallel_cycle_ns, "the bus cycle time");
        require(since(ended_), between_pulses_ns, "the time between strobes");
        require(since(dc_changed_), motorola_ ? 0 : address_setup_ns, "the D/C# set-up time");
        began_ = board().now;
        output_.reset();
        if (cycle == Cycle::read && !now.dc()) {
            output_ = die_.status();
        } else if (cycle == Cycle::read && die_.replying()) {
            output_ = die_.reply();
        }
    }

    void finish(const Wires& before, const Wires& now) {
        ended_ = board().now;
        const bool writes = cycle_ == Cycle::write;
        // Only CS# or the cycle's own strobe latches.
        const bool strobed = motorola_ || !writes ? now.rd() != before.rd() : now.wr() != before.wr();
        if (now.selected() && !strobed) {
            board().log.violation("the bus changed direction in the middle of a cycle");
            return;
        }
        require(since(began_), writes ? write_pulse_ns : read_pulse_ns,
                writes ? "the write pulse" : "the read pulse");
        if (!writes) {
            if (before.dc() && die_.replying()) {
                die_.next_reply();
            }
            return;
        }
        require(since(data_changed_), data_setup_ns, "the data set-up time");
        written_ = board().now;
        if (before.dc()) {
            die_.data(before.data().value_or(0xFF));
        } else {
            die_.command(before.data().value_or(0xFF), true);
        }
    }

    PixelDie& die_;
    bool motorola_;
    Cycle cycle_ = Cycle::none;
    std::optional<std::uint8_t> output_;
    Duration began_ = long_ago;
    Duration ended_ = long_ago;
    Duration written_ = long_ago;
    Duration data_changed_ = long_ago;
    Duration dc_changed_ = long_ago;
};

}  // namespace

std::unique_ptr<Port> make_parallel_port(Board& board, PixelDie& die, bool motorola) {
    return std::make_unique<ParallelPort>(board, die, motorola);
}

}  // namespace epd::sim
