#include "core/station/presence.hpp"

#include <utility>

#include "core/otp/unit.hpp"
#include "core/sequences/probes.hpp"
#include "core/sequences/segment_driver.hpp"
#include "core/sequences/startup.hpp"

namespace epd {
namespace {

void require_answer(Link& link) {
    if (link.chip().has(Feature::segments)) {
        const SegmentDriver driver(link);
        return;
    }
    link.pulse_reset();
    link.await({"the look for a module", 50ms});
    send_block_setup(link);
    check_link(link);
}

}  // namespace

void SocketWatch::worked_on(const Attempt& attempt, bool could_burn) {
    const auto waveform = attempt.otp_after.find("waveform_sha256");
    last_ = {.label = attempt.label,
             .registers = registers_in(attempt.otp_after),
             .has_waveform = waveform != attempt.otp_after.end() && waveform->second != "blank",
             .as_read = !could_burn || !attempt.error};
}

bool SocketWatch::reads_differently(const Last& last, Link& link, const Socket& socket) {
    if (!last.registers) {
        return false;
    }
    Attempt unrecorded;
    StepResult step;
    Unit unit(link, socket, unrecorded, {});
    unit.recorder.turn_to(step);
    reset(link);
    const Registers now = unit.otp.read_registers();
    if (last.as_read ? now != *last.registers : !now.could_follow(*last.registers)) {
        return true;
    }
    // The waveform takes longer to read, so it is only asked where a blank module would read the same.
    if (!last.has_waveform || !is_blank(now.burned_together())) {
        return false;
    }
    const auto image = unit.otp.waveform().ask_part(0, link.chip().waveform.image_size())();
    return image && is_blank(*image);
}

SocketWatch::Sight SocketWatch::probe(const SocketContext& place) const {
    Link link(place.bus, place.setup, place.console, place.interruption);
    const Link::Deferral deferral(link);
    bool answered = false;
    Sight sight = Sight::unsure;
    link.power_on();
    try {
        require_answer(link);
        answered = true;
        sight =
            !last_ || reads_differently(*last_, link, place.socket) ? Sight::next_module : Sight::last_module;
    } catch (const Error& error) {
        if (error.outcome() != Outcome::no_response && error.cause() != Cause::unreliable_link) {
            throw;
        }
        sight = error.outcome() == Outcome::no_response && !answered ? Sight::nothing : Sight::unsure;
    }
    link.power_off();
    return sight;
}

void SocketWatch::look(const SocketContext& place) {
    const Sight now = probe(place);
    sight_ = std::exchange(seen_, now) == now ? now : Sight::unsure;
    if (sight_ == Sight::nothing) {
        last_.reset();
    }
}

}  // namespace epd
