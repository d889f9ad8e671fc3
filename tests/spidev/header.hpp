#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>

#include "tests/spidev/spec.hpp"
#include "tests/usb/standin/seat.hpp"

namespace epd::board {

/// The board's pins, the wires from them to the module, and the clock by which they move.
class Header {
public:
    /// Starts from the outputs that an earlier process left.
    Header(const Spec& spec, const bench::Site& site, standin::Logbook& log, Duration now);

    [[nodiscard]] Duration now() const { return now_; }
    void idle_until(Duration at);

    /// Nothing makes the line an input. The module sees the change at `update`.
    void set_line(unsigned line, std::optional<bool> level);
    void update();
    [[nodiscard]] bool level(unsigned line);
    [[nodiscard]] bool is_busy_line(unsigned line) const;
    /// While a program holds lines, it answers for the kernel's chip select feeding an unpowered module.
    void set_attended(bool attended) { attended_ = attended; }

    void select(bool selected);
    /// One clock of mode 0. With nothing to send, MOSI is the input, as in 3-wire mode.
    bool clock_bit(std::optional<bool> out, Duration period);

    [[nodiscard]] standin::Seat& seat() { return seat_; }

private:
    struct Wire {
        unsigned line = 0;
        bool inverted = false;
        std::optional<bool> driven;

        /// With no driver, by the pull that a Raspberry Pi has from boot.
        [[nodiscard]] bool is_high() const { return driven.value_or(line < 9); }
    };
    using Wires = std::map<std::string, Wire>;

    [[nodiscard]] static Wires wires_of(const bench::Site& site, const bench::PinState& left);
    [[nodiscard]] bool is_on(const std::string& role) const;
    [[nodiscard]] sim::HostPins seen() const;
    void show_module();

    const Spec& spec_;
    const bench::Site& site_;
    standin::Logbook& log_;
    Duration now_;
    Duration opened_ = now_;
    Wires wires_;
    bool selected_ = false;
    bool attended_ = false;
    std::string lamps_;
    sim::HostPins host_ = seen();
    standin::Seat seat_;
};

}  // namespace epd::board
