#include "core/otp/vpp.hpp"

#include <utility>

#include <fmt/core.h>

#include "core/otp/vpp_command.hpp"

namespace epd {
namespace {

constexpr std::string_view left_on_words = "VPP may be on: ";

std::string left_on_hint(const Error& error) {
    constexpr std::string_view remedy = "switch VPP off by hand before the module is touched";
    return error.hint().starts_with(remedy) ? error.hint() : fmt::format("{}; {}", remedy, error.hint());
}

}  // namespace

VppLeftOn::VppLeftOn(const Error& failure, Cause cause)
    : Error(Outcome::station_error, cause, fmt::format("{}{}", left_on_words, failure.what()),
            left_on_hint(failure)) {}

Error with_vpp_left_on(const Error& error, const Error& left_on) {
    const std::string_view message = error.what();
    const std::string_view notice = left_on.what();
    if (message.find(notice) != std::string_view::npos) {
        return error;
    }
    const std::string_view why = notice.substr(notice.find(left_on_words) + left_on_words.size());
    // The failure to switch off may itself be the error, or the end of it.
    std::string_view rest = message.ends_with(why) ? message.substr(0, message.size() - why.size()) : message;
    rest = rest.substr(0, rest.find_last_not_of(": ") + 1);
    return Error(error.outcome(), error.named_cause(),
                 fmt::format("{}{}{}", notice, rest.empty() ? "" : "; besides, ", rest), left_on_hint(error))
        .during(error.step());
}

void VppSupply::switch_on() {
    may_be_on_ = true;
    link_.note_supply(Link::Supply::vpp, true);
    set_source(true);
    set_pin_and_settle(true);
}

void VppSupply::switch_off() {
    const Fixture& fixture = link_.setup().fixture();
    set_source(false);
    try {
        set_pin_and_settle(false);
    } catch (const Error&) {
        // A bench supply is off, whatever has become of the adapter.
        if (is_bench_supply(fixture.vpp)) {
            link_.bus().clock().sleep(fixture.vpp_settle);
            note_off();
        }
        throw;
    }
    note_off();
}

void VppSupply::make_safe() {
    try {
        try {
            if (may_be_on_) {
                switch_off();
            }
        } catch (const Error&) {
            // A reset stops the chip's own supply, even if the chip takes no commands.
            if (link_.setup().fixture().vpp == VppMode::internal && link_.setup().has_reset()) {
                link_.pulse_reset();
                note_off();
            }
            throw;
        }
    } catch (const std::exception& exception) {
        if (may_be_on_) {
            throw VppLeftOn(to_error(exception));
        }
    }
}

void VppSupply::note_off() {
    may_be_on_ = false;
    link_.note_supply(Link::Supply::vpp, false);
}

void VppSupply::set_source(bool on) {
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
            link_.when_safe([&console = link_.console(), output] { console.relay(output); });
        });
        break;
    case VppMode::manual:
        if (!link_.console().switch_vpp(on)) {
            throw Error(Outcome::aborted, Cause::interrupted, "the operator did not confirm switching VPP",
                        "make sure that VPP is off, and run it again");
        }
        break;
    case VppMode::switched:
    case VppMode::none:
        break;
    }
}

void VppSupply::set_pin_and_settle(bool on) {
    const Fixture& fixture = link_.setup().fixture();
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
