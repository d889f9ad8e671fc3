#include "core/otp/module.hpp"

#include <utility>

#include "core/sequences/probes.hpp"
#include "core/sequences/startup.hpp"

namespace epd {

void Module::power_on() {
    link_.power_on();
}

void Module::power_off(bool after_failure) {
    const Link::Deferral deferral(link_);
    // If this throws, VCI stays on, since VPP must never be there without it.
    vpp_.make_safe();
    if (after_failure) {
        link_.pulse_reset();
    } else if (owes_sleep_ && !stay_powered_ && can_sleep_at_power_off()) {
        sleep();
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

Pending<void> Module::begin_waking() {
    stay_powered_ = false;
    owes_sleep_ = false;
    reset(link_);
    Pending<void> proof = link_.chip_state().ask_link_proof();
    // With a dead BUSY line, results would be read before they are ready.
    if (!std::exchange(was_woken_, true) && link_.chip().busy_in_sleep && !link_.busy_has_pulsed()) {
        proof();
        check_busy_line(link_);
    }
    return proof;
}

void Module::rest_after_refresh() {
    owes_sleep_ = true;
    // Now, so that the command shares a USB write. A later step resets the chip, and may need its RAM.
    if (link_.setup().has_reset() && link_.chip().sleep_keeps_ram()) {
        sleep();
    }
}

bool Module::can_sleep_at_power_off() const {
    const Setup& setup = link_.setup();
    // A chip with one plane that stays powered keeps the old picture for the next partial update.
    return setup.fixture().simulated() || setup.fixture().pins.vci ||
           (setup.has_reset() && setup.chip().has_red_ram);
}

void Module::sleep() {
    enter_deep_sleep(link_, link_.chip().lightest_sleep);
    owes_sleep_ = false;
}

}  // namespace epd
