#include "core/operations/doctor/identify.hpp"

#include <algorithm>

#include "core/operations/doctor/jig_checks.hpp"
#include "core/operations/findings.hpp"
#include "core/sequences/probes.hpp"
#include "core/sequences/segment_driver.hpp"

namespace epd {
namespace {

/// Slow enough for every chip on the bus.
BusSettings gentlest(BusSettings settings) {
    for (const Chip& chip : all_chips()) {
        if (chip.speaks(settings.kind)) {
            settings.write_clock = std::min(settings.write_clock, chip.write_clock);
        }
    }
    return settings;
}

}  // namespace

const Chip& stand_in_chip(BusKind bus) {
    return *std::ranges::find_if(all_chips(), [&](const Chip& chip) { return chip.speaks(bus); });
}

Identification identify(const JigUnderTest& jig) {
    JigChecks examination(jig, gentlest(jig.setup.bus()));
    Link& link = examination.link();
    if (link.chip().has(Feature::segments)) {
        // No other chip answers on its bus.
        const SegmentDriver driver(link);
        return {{&link.chip()}, true};
    }
    if (const Rest rest = watch_reset(link); rest != Rest::low) {
        throw no_solomon_reply(rest);
    }
    reset(link);
    try {
        return {link.chip_state().identify(Depth::any_chip)().candidates, true};
    } catch (const Error& error) {
        const std::vector<const Chip*> mute = chips_on(link.setup().bus().kind, Voice::mute);
        if (error.cause() != Cause::no_answer || mute.empty()) {
            throw;
        }
        if (!link.busy_has_pulsed() && pulse_booster(link)) {
            link.await({"a start of the booster"});
        }
        if (!link.busy_has_pulsed()) {
            throw;
        }
        return {mute, false};
    }
}

Operation read_common_otp() {
    return {.run = [](Unit& unit) {
        const Registers registers = unit.otp.known_registers();
        note_vcom(unit, registers.vcom);
        if (!registers.user_id.empty()) {
            note_user_id(unit, registers.user_id);
        }
    }};
}

}  // namespace epd
