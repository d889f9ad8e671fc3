#include "core/station/presence.hpp"

#include "core/sequences/probes.hpp"
#include "core/sequences/segment_driver.hpp"
#include "core/sequences/startup.hpp"

namespace epd {
namespace {

enum class Seating { absent, half, present };

Seating look_at_socket(const Workplace& place) {
    Link link(place.bus, place.setup, place.attendant, place.interruption);
    const Link::Deferral deferral(link);
    Seating seating = Seating::present;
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
        seating = error.outcome() == Outcome::no_response ? Seating::absent : Seating::half;
    }
    link.power_off();
    return seating;
}

}  // namespace

void await_module(const Workplace& place, bool present, const std::function<bool()>& cancelled) {
    // Twice in a row, since a contact may bounce.
    for (int seen = 0; !cancelled();) {
        seen = look_at_socket(place) == (present ? Seating::present : Seating::absent) ? seen + 1 : 0;
        if (seen == 2) {
            return;
        }
        place.bus.clock().sleep(50ms);
    }
}

}  // namespace epd
