#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tests/usb/setup.hpp"
#include "tests/usb/standin/flash.hpp"
#include "tests/usb/standin/logbook.hpp"

namespace epd::standin {

/// The socket of a jig and what sits in it, with a meter on BUSY.
class Seat {
public:
    /// `pins` are what an earlier process left, and have been so for a while by `now`.
    Seat(const bench::Site& site, Logbook& log, const sim::HostPins& pins, Duration now);

    void drive(const sim::HostPins& pins, Duration at);
    [[nodiscard]] sim::ModulePins sense(Duration at);
    /// When the pins were last driven or sensed, which is as far back as a change can be dated.
    [[nodiscard]] Duration last_touched() const { return touched_; }

    void remove(Duration at);
    void insert(bool blank, Duration at);
    void interrupt_power(Duration at);
    /// Lets a burn or a refresh run to its end, as it would with the host gone.
    void settle(Duration from);

    /// Writes the module's events and violations to the logbook, and returns the events.
    std::vector<std::string> report(Duration at);
    [[nodiscard]] int reset_pulses() const { return reset_pulses_; }

private:
    void meter_until(Duration at) {
        if (next_reading_ < at) {
            take_readings(at);
        }
        touched_ = at;
    }
    void take_readings(Duration until);

    Logbook& log_;
    sim::ModuleSpec spec_;
    sim::Socket socket_;
    std::optional<Flash> flash_;
    sim::HostPins pins_;
    int reset_pulses_ = 0;
    Duration touched_;
    Duration driven_;
    Duration next_reading_;
    /// Of the BUSY period under way.
    Duration busy_for_{};
};

}  // namespace epd::standin
