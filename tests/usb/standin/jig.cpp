#include "tests/usb/standin/jig.hpp"

#include <algorithm>
#include <utility>

#include "core/base/bytes.hpp"

namespace epd::standin {

using sim::Level;

Jig::Jig(const ModelFacts& model, const bench::Site& site, Logbook& log, Duration now)
    : wiring_(model, site),
      log_(log),
      state_{.now = now, .pins = log.capture().pins, .host = wiring_.to_module(log.capture().pins)},
      seat_(site, log, state_.host, now) {
    log_.capture().vpp = state_.host.vpp;
    log_.capture().vci = state_.host.vci;
    for (const int edge : site.start_edges_ms) {
        start_edges_.push_back(now + std::chrono::milliseconds(edge));
    }
}

void Jig::spend(Duration duration) {
    state_.now += duration;
    if (!rehearsing_) {
        log_.capture().counters.wire += duration;
    }
}

void Jig::drive(const bench::PinState& pins) {
    if (pins != state_.pins) {
        state_.pins = pins;
        update_module();
    }
}

void Jig::set_external_vpp(bool on) {
    if (on != external_vpp_) {
        external_vpp_ = on;
        recent_ = {};
        update_module();
    }
}

void Jig::update_module() {
    auto& [pins, seen] = recent_[low_byte(state_.pins.levels)];
    if (pins != state_.pins) {
        pins = state_.pins;
        seen = wiring_.to_module(state_.pins);
        seen.vpp |= external_vpp_;
    }
    const sim::HostPins before = std::exchange(state_.host, seen);
    const bool counting = rehearsing_ || state_.traffic.to_module < flips_.to_module;
    const bool spoil =
        counting && wiring_.latches(before, seen) && passes(state_.traffic.to_module, flips_.to_module);
    if (rehearsing_) {
        return;
    }
    if (spoil) {
        drive_flipped(before);
    } else {
        seat_.drive(seen, now());
    }
    if (wiring_.pass.mask != 0) {
        log_lamps();
    }
    bench::Capture& capture = log_.capture();
    capture.pins = state_.pins;
    capture.vpp = seen.vpp;
    capture.vci = seen.vci;
}

void Jig::drive_flipped(const sim::HostPins& before) {
    // Dated back, so that the wrong bit keeps the set-up time of the right one.
    seat_.drive(flipped(before), seat_.last_touched());
    log_.event(now(), "FLIPPED");
    seat_.drive(flipped(state_.host), now());
}

void Jig::log_lamps() {
    if (const std::string lamps = wiring_.lamps(state_.pins); std::exchange(lamps_, lamps) != lamps) {
        log_.event(now(), "LAMPS" + lamps);
    }
}

bool Jig::passes(std::int64_t& count, std::int64_t mark) const {
    const std::int64_t before = std::exchange(count, count + (is_parallel(wiring_.bus) ? 8 : 1));
    return before < mark && mark <= count;
}

sim::HostPins Jig::flipped(sim::HostPins pins) const {
    if (pins.data) {
        pins.data = static_cast<std::uint8_t>(*pins.data ^ (1U << (flips_.to_module % 8)));
    } else {
        pins.sda = pins.sda == Level::low ? Level::high : Level::low;
    }
    return pins;
}

std::uint16_t Jig::sample(std::uint16_t mask) {
    const sim::HostPins& host = state_.host;
    const bool host_drives = host.data || (wiring_.shared_sda && host.sda != Level::floating);
    const bool reads_data = is_selected(host) && (mask & wiring_.reply_pins()) != 0;
    const bool spoil = reads_data && !host_drives && passes(state_.traffic.to_host, flips_.to_host);
    const sim::ModulePins module = rehearsing_ ? sim::ModulePins{} : seat_.sense(now());
    if (reads_data && host_drives && (module.data || module.sda != Level::floating)) {
        violation("contention: data was sampled while both the adapter and the module drove it");
    }
    unsigned levels = wiring_.to_adapter(state_.pins, module);
    if (((std::ranges::upper_bound(start_edges_, now()) - start_edges_.begin()) % 2 == 1) ==
        wiring_.start.inverted) {
        levels &= ~unsigned{wiring_.start.mask};
    }
    if (spoil && !rehearsing_) {
        levels ^= is_parallel(wiring_.bus) ? 0x100U << (flips_.to_host % 8) : wiring_.reply_pins();
        log_.event(now(), "FLIPPED");
    }
    const bool reads_busy = !is_selected(host) && (mask & wiring_.busy.mask) != 0;
    if (reads_busy && ++state_.traffic.busy == flips_.busy && !rehearsing_) {
        levels ^= wiring_.busy.mask;
        log_.event(now(), "FLIPPED");
    }
    return static_cast<std::uint16_t>(levels & mask);
}

void Jig::flip_sampled(std::uint8_t& levels) {
    levels ^= low_byte(wiring_.reply_pins());
    log_.event(now(), "FLIPPED");
}

void Jig::violation(const std::string& text) {
    if (!rehearsing_) {
        log_.violation(text);
    }
}

Jig::Traffic Jig::rehearse(const std::function<void()>& action) {
    const State saved = state_;
    state_.traffic = {};
    rehearsing_ = true;
    action();
    rehearsing_ = false;
    return std::exchange(state_, saved).traffic;
}

}  // namespace epd::standin
