#include "tests/usb/standin/seat.hpp"

#include <utility>

namespace epd::standin {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;
using sim::Level;

constexpr Duration meter_step = 50us;
/// BUSY that has not risen this long after the last pin change is not going to.
constexpr Duration latest_rise = 20ms;
constexpr Duration longest_operation = 60s;

sim::ModuleSpec with_state(sim::ModuleSpec spec, const fs::path& fallback) {
    if (spec.state.empty()) {
        spec.state = fallback;
    }
    fs::create_directories(spec.state);
    return spec;
}

void keep_copy(const fs::path& state, const fs::path& shelf) {
    fs::create_directories(shelf);
    const auto earlier = std::distance(fs::directory_iterator(shelf), fs::directory_iterator());
    fs::copy(state, shelf / std::to_string(earlier + 1), fs::copy_options::recursive);
}

}  // namespace

Seat::Seat(const bench::Site& site, Logbook& log, const sim::HostPins& pins, Duration now)
    : log_(log),
      spec_(with_state(site.module, log.files().module)),
      socket_(spec_),
      pins_(pins),
      touched_(now),
      driven_(now),
      next_reading_(now) {
    if (site.flash) {
        flash_.emplace();
    }
    if (site.empty) {
        socket_.remove_module(now - 1s);
    }
    socket_.drive(pins, now - 1s);
    static_cast<void>(socket_.take_violations());
    socket_.record_events();
}

void Seat::drive(const sim::HostPins& pins, Duration at) {
    if (flash_) {
        flash_->drive(pins);
        return;
    }
    meter_until(at);
    if (pins.reset == Level::low && pins_.reset != Level::low) {
        ++reset_pulses_;
        busy_for_ = {};
    }
    if (!pins.vci) {
        busy_for_ = {};
    }
    pins_ = pins;
    driven_ = at;
    socket_.drive(pins, at);
}

sim::ModulePins Seat::sense(Duration at) {
    if (flash_) {
        return flash_->sense();
    }
    meter_until(at);
    return socket_.sense(at);
}

void Seat::take_readings(Duration until) {
    for (; next_reading_ < until; next_reading_ += meter_step) {
        if (socket_.sense(next_reading_).busy == Level::high) {
            busy_for_ += meter_step;
            continue;
        }
        log_.capture().counters.busy += std::exchange(busy_for_, {});
        if (next_reading_ > driven_ + latest_rise) {
            next_reading_ = until - meter_step;
        }
    }
}

void Seat::remove(Duration at) {
    meter_until(at);
    socket_.remove_module(at);
}

void Seat::insert(bool blank, Duration at) {
    remove(at);
    if (blank) {
        keep_copy(spec_.state, log_.files().finished);
    }
    socket_.insert_module(blank, at);
}

void Seat::interrupt_power(Duration at) {
    const sim::HostPins pins = pins_;
    drive({.vpp = pins.vpp}, at);
    drive(pins, at);
    // What the datasheet has against this is not the host's doing.
    static_cast<void>(socket_.take_violations());
}

void Seat::settle(Duration from) {
    meter_until(from + meter_step);
    static_cast<void>(socket_.sense(from + longest_operation));
    report(from);
}

std::vector<std::string> Seat::report(Duration at) {
    for (const std::string& violation : socket_.take_violations()) {
        log_.violation(violation);
    }
    std::vector<std::string> events = socket_.take_events();
    log_.events(at, events);
    return events;
}

}  // namespace epd::standin
