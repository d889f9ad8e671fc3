#include "core/otp/module.hpp"

#include <fmt/core.h>

#include "core/sequences/probes.hpp"
#include "core/sequences/startup.hpp"

namespace epd {

void Module::power_on() {
    link_.power_on();
}

void Module::power_off(bool after_failure) {
    const Link::Deferral deferral(link_);
    if (vpp_.may_be_on()) {
        try {
            vpp_.switch_off();
        } catch (const Error& error) {
            // VCI stays on, since VPP must never be there without it.
            throw Error(Outcome::station_error, "vpp-left-on",
                        fmt::format("VPP may still be on: {}", error.what()),
                        "switch VPP off by hand before the module is touched");
        }
    }
    if (after_failure) {
        link_.pulse_reset();
    }
    if (after_failure || !stay_powered_) {
        link_.power_off();
    } else {
        link_.bus().sync();
    }
}

void Module::stop_booster() {
    if (link_.booster_is_on()) {
        link_.pulse_reset();
    }
}

void Module::wake() {
    begin_waking()();
}

Later<void> Module::begin_waking() {
    reset(link_);
    if (link_proven_) {
        return [] {};
    }
    const Later<void> checked = link_.setup().readable() ? ask_link_check(link_) : [] {};
    // With a dead BUSY line, results would be read before they are ready.
    if (link_.chip().busy_in_sleep && !link_.busy_has_pulsed()) {
        checked();
        check_busy_line(link_);
    }
    return [this, checked] {
        checked();
        link_proven_ = true;
    };
}

}  // namespace epd
