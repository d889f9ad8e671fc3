#include "core/otp/vpp.hpp"

#include "core/otp/vpp_command.hpp"

namespace epd {

void VppSupply::switch_on() {
    may_be_on_ = true;
    link_.note_supply(Link::Supply::vpp, true);
    set(true);
}

void VppSupply::switch_off() {
    set(false);
    may_be_on_ = false;
    link_.note_supply(Link::Supply::vpp, false);
}

void VppSupply::set(bool on) {
    const Fixture& fixture = link_.setup().fixture();
    switch (fixture.vpp) {
    case VppMode::internal:
        send(on ? link_.panel().before_burn : link_.panel().after_burn);
        break;
    case VppMode::command:
        // What is queued must not reach the chip under VPP. Switching off waits for nothing.
        if (on) {
            link_.bus().sync();
        }
        run_vpp_command(fixture.vpp_commands, on, socket_.name, [&](const std::string& output) {
            link_.when_safe([&attendant = link_.attendant(), output] { attendant.relay(output); });
        });
        break;
    case VppMode::manual:
        if (!link_.attendant().switch_vpp(on)) {
            throw Error(Outcome::aborted, "interrupted", "the operator did not confirm switching VPP",
                        "make sure that VPP is off, and run it again");
        }
        break;
    case VppMode::switched:
    case VppMode::none:
        break;
    }
    // The simulator learns of every kind of external supply through this line.
    if (fixture.vpp == VppMode::switched || (fixture.simulated() && fixture.vpp != VppMode::internal)) {
        link_.bus().set(Signal::vpp, on);
    }
    link_.pause(fixture.vpp_settle);
}

void VppSupply::send(const std::vector<Instruction>& instructions) {
    for (const Instruction& instruction : instructions) {
        link_.send(instruction.op, instruction.data);
        link_.await({"the vendor's programming sequence"});
    }
}

VppSupply::Guard::Guard(VppSupply& supply) : supply_(supply) {
    try {
        supply_.switch_on();
    } catch (...) {
        release();
        throw;
    }
}

void VppSupply::Guard::release() noexcept {
    // A bus that has just failed recovers with the next call, which may itself be the one that fails.
    for (int attempt = 0; attempt < 2 && supply_.may_be_on(); ++attempt) {
        try {
            supply_.switch_off();
        } catch (const std::exception&) {
            continue;
        }
    }
}

}  // namespace epd
