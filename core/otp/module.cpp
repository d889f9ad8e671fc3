#include "core/otp/module.hpp"

#include "core/sequences/fingerprint.hpp"
#include "core/sequences/probes.hpp"
#include "core/sequences/startup.hpp"

namespace epd {

namespace {

Later<void> ask_first_link_check(Link& link) {
    return [&link, checked = ask_link_check(link)] {
        try {
            checked();
        } catch (const Error& error) {
            const bool is_the_echo = error.cause() == "unreliable-link" || error.cause() == "no-answer";
            throw is_the_echo && (link.busy_has_pulsed() || !link.setup().has_busy())
                ? blame_other_chip(link).value_or(error)
                : error;
        }
    };
}

}  // namespace

void Module::power_on() {
    link_.power_on();
}

void Module::power_off(bool after_failure) {
    const Link::Deferral deferral(link_);
    // If this throws, VCI stays on, since VPP must never be there without it.
    vpp_.make_safe();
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
    stay_powered_ = false;
    reset(link_);
    if (link_proven_) {
        return [] {};
    }
    const Later<void> checked = link_.setup().readable() ? ask_first_link_check(link_) : [] {};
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
