#include "core/station/presence.hpp"

#include "core/chips/probes.hpp"
#include "core/chips/segment_driver.hpp"
#include "core/chips/sequences.hpp"
#include "core/otp/vpp.hpp"

namespace epd {
namespace {

/// Nothing for a module that is half seated.
std::optional<bool> module_present(const Workplace& place) {
    Link link(place.bus, place.setup, place.attendant, place.interruption);
    const Link::Deferral deferral(link);
    std::optional<bool> present = true;
    link.power_on();
    try {
        if (link.chip().has(Feature::segments)) {
            const SegmentDriver driver(link);
        } else {
            link.pulse_reset();
            link.await({"the look for a module", 50ms});
            send_block_setup(link);
            check_link(link);
        }
    } catch (const Error& error) {
        if (error.outcome() != Outcome::no_response && error.cause() != "unreliable-link") {
            throw;
        }
        present = error.outcome() == Outcome::no_response ? std::optional{false} : std::nullopt;
    }
    link.power_off();
    return present;
}

}  // namespace

void make_safe_to_load(const Workplace& place) {
    Link link(place.bus, place.setup, place.attendant, place.interruption);
    VppSupply(link, place.socket).switch_off_at_start();
}

void await_module(const Workplace& place, bool present, const std::function<bool()>& cancelled) {
    // Twice in a row, since a contact may bounce.
    for (int seen = 0; !cancelled();) {
        seen = module_present(place) == present ? seen + 1 : 0;
        if (seen == 2) {
            return;
        }
        place.bus.clock().sleep(50ms);
    }
}

}  // namespace epd
