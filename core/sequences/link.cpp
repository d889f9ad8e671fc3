#include "core/sequences/link.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>
#include <utility>

#include <fmt/core.h>

namespace epd {
namespace {

// No datasheet gives a time for any step but sensing and the booster's soft start, which is at most 120 ms.
constexpr Duration longest_short_step = 400ms;
// BUSY can rise late: on real parts, 1 ms after 0x12 was too soon and 10 ms enough.
constexpr Duration rise_window = 10ms;

// Between polls. A round trip to the adapter takes 250 us or more on top.
constexpr Duration shortest_poll = 50us;
constexpr Duration longest_poll = 16ms;
constexpr Duration longest_glitch = 200us;
// A pulse of BUSY could hide between two polls that are further apart, as they are on a full-speed adapter.
constexpr Duration longest_blind_spot = 1ms;

/// Public drivers start the work of a pair on one chip select with the plain opcode alone.
bool sets_register(Op op, ByteView data) {
    constexpr std::array start_work{Op::deep_sleep, Op::detect_hv, Op::detect_vci, Op::write_sensor};
    return !data.empty() && low_byte(op) < second_chip_offset && std::ranges::count(start_work, op) == 0;
}

}  // namespace

Duration Wait::worst() const {
    if (expected > Duration{}) {
        return std::min(timeout, 2 * expected + 2 * longest_short_step);
    }
    return must_rise ? timeout : longest_short_step;
}

Link::Link(Bus& bus, const Setup& setup, OperatorConsole& console, const Interruption& interruption)
    : bus_(bus), setup_(setup), console_(console), interruption_(interruption) {}

void Link::power_on() {
    after_reset_ = Rise::unsure;
    bus_.set(Signal::vci, true);
    pause(setup_.fixture().vci_settle);
    // RES# has been low so far, and a board that needs a short pulse has had no power meanwhile.
    if (setup_.fixture().has_short_reset()) {
        bus_.set(Signal::reset, false);
        pause(setup_.fixture().vci_settle);
    }
}

void Link::power_off() {
    bus_.set(Signal::vci, false);
    bus_.sync();
    note_supply(Supply::booster, false);
}

void Link::pulse_reset() {
    if (setup_.has_reset()) {
        bus_.set(Signal::reset, true);
        pause(setup_.fixture().reset_pulse);
        bus_.set(Signal::reset, false);
    } else {
        // A chip at work ignores 0x12, and with no VCI switch nothing else will stop its booster.
        if (booster_ && setup_.has_busy() && !setup_.fixture().pins.vci) {
            wait_while(refresh_wait("the work before a reset"), [&] { return bus_.busy(); });
        }
        address(everyone());
        send(Op::soft_reset);
        pause(2 * rise_window);
    }
    stages_ = stage::all;
    note_supply(Supply::booster, false);
}

void Link::await_reset(bool confirmed) {
    await({"the hardware reset"}, [&] {
        if (!confirmed || !setup_.has_reset() || after_reset_ == Rise::seen) {
            return busy_rises();
        }
        if (after_reset_ == Rise::unsure) {
            after_reset_ = watch_for_rise();
        } else if (bus_.busy()) {
            after_reset_ = Rise::seen;
        }
        return after_reset_ == Rise::seen;
    });
}

void Link::note_supply(Supply supply, bool on) {
    (supply == Supply::vpp ? vpp_ : booster_) = on;
    bus_.set_energised(vpp_ || booster_);
    if (!vpp_ && !booster_) {
        for (const auto& action : std::exchange(held_back_, {})) {
            action();
        }
    }
}

void Link::when_safe(std::function<void()> action) {
    if (vpp_ || booster_) {
        held_back_.push_back(std::move(action));
    } else {
        action();
    }
}

void Link::follow_booster(Op op, ByteView data) {
    if (op == Op::update_stages && !data.empty()) {
        stages_ = data.front();
    } else if (op == Op::soft_reset) {
        stages_ = stage::all;
    } else if (op == Op::activate && (stages_ & stage::analog_on) != 0) {
        note_supply(Supply::booster, true);
    }
    booster_ends_ = op == Op::activate && (stages_ & stage::analog_off) != 0;
}

void Link::follow_sensor(Op op, ByteView data) {
    // The first byte has the pointer, which is not sent when bits 7 and 6 ask for the address alone.
    if (op == Op::write_sensor && !data.empty() && data.front() < 0xC0) {
        sensor_points_away_ = (data.front() & 0x3F) != 0;
    }
}

void Link::pause(Duration duration) {
    bus_.sync();
    bus_.clock().sleep(duration);
}

std::span<const Target> Link::each_chip() const {
    static constexpr std::array targets{Target::first, Target::second};
    return std::span(targets).first(static_cast<std::size_t>(panel().chips));
}

std::span<const Target> Link::each_readable_chip() const {
    return has_two_selects() ? each_chip() : each_chip().first(1);
}

bool Link::has_two_selects() const {
    return panel().chips > 1 && !panel().wiring.pair_by_opcode;
}

void Link::address(Target target) {
    target_ = target;
    select(target);
}

void Link::select(Target target) {
    if (has_two_selects()) {
        bus_.select(target);
    }
}

void Link::send(Op op, ByteView data) {
    if (chip().burns(op)) {
        throw std::logic_error("a burn command outside a planned burn");
    }
    follow_booster(op, data);
    follow_sensor(op, data);
    const bool by_opcode = panel().wiring.pair_by_opcode;
    if (by_opcode && (target_ == Target::second || (target_ == Target::both && sets_register(op, data)))) {
        bus_.write(low_byte(low_byte(op) | second_chip_offset), data);
    }
    if (!by_opcode || target_ != Target::second) {
        bus_.write(low_byte(op), data);
    }
}

Pending<Bytes> Link::ask(Op op, std::size_t count) {
    if (target_ == Target::both) {
        select(chip_in_focus());
    }
    follow_booster(op, {});
    PendingReply reply = bus_.request(low_byte(op), count);
    if (target_ == Target::both) {
        select(Target::both);
    }
    return [this, reply = std::move(reply)] { return bus_.receive(reply); };
}

Pending<Bytes> Link::ask_status() {
    if (!is_parallel(setup_.bus().kind)) {
        return ask(Op::read_status, 1);
    }
    select(chip_in_focus());
    const std::uint8_t status = bus_.read_status();
    select(target_);
    return [status] { return Bytes{status}; };
}

bool Link::sees_busy() const {
    return setup_.has_busy() && (!has_two_selects() || target_ != Target::second);
}

bool Link::busy_rises() {
    return setup_.has_busy() && watch_for_rise() == Rise::seen;
}

Link::Rise Link::watch_for_rise() {
    Clock& clock = bus_.clock();
    const Duration began = clock.now();
    if (bus_.busy()) {
        return Rise::seen;
    }
    // The first poll sent the command, so the window starts here.
    Duration looked = clock.now();
    const Duration end = looked + rise_window;
    Duration blind_spot = looked - began;
    Duration round_trip{};
    for (bool last = false; !last;) {
        // Only a poll that starts at the end can close the window, so none is let run across it.
        const Duration left = std::max(end - clock.now(), Duration{});
        last = left <= shortest_poll + round_trip;
        clock.sleep(last ? left : shortest_poll);
        const Duration start = clock.now();
        if (bus_.busy()) {
            return Rise::seen;
        }
        const Duration now = clock.now();
        round_trip = now - start;
        blind_spot = std::max(blind_spot, now - std::exchange(looked, now));
    }
    return blind_spot <= longest_blind_spot ? Rise::none : Rise::unsure;
}

bool Link::await(const Wait& wait) {
    return await(wait, [&] { return busy_rises(); });
}

bool Link::await(const Wait& wait, const std::function<bool()>& rises) {
    try {
        const bool rose = !sees_busy() || rises();
        if (!sees_busy()) {
            bus_.sync();
            const Duration end = bus_.clock().now() + wait.worst();
            wait_while({wait.activity, Duration::max(), wait.worst(), false, wait.finishes},
                       [&] { return bus_.clock().now() < end; });
        } else if (rose) {
            wait_while(wait, [&] { return bus_.busy(); });
            busy_has_pulsed_ = true;
        } else if (wait.must_rise) {
            throw never_busy(wait.activity,
                             "reseat the module, and check the BUSY wire with 'epdflash doctor'");
        }
        if (std::exchange(booster_ends_, false)) {
            note_supply(Supply::booster, false);
        }
        if (!wait.finishes) {
            check_interruption();
        }
        return rose;
    } catch (const Error& error) {
        throw error.during(wait.activity);
    }
}

Wait Link::refresh_wait(std::string_view activity, Duration expected) const {
    return {.activity = activity,
            .timeout = panel().refresh_deadline(expected, sees_busy()),
            .expected = expected,
            .remedy =
                "if this panel takes longer, raise refresh_timeout_ms in its profile; if it should not, "
                "check the contacts, and reject a module that does it again"};
}

void Link::await_any(Op op, std::string_view activity) {
    const bool may_take_long =
        op == Op::sense_vcom || (op == Op::activate && (stages_ & stage::display) != 0);
    Wait wait = refresh_wait(activity);
    wait.must_rise = may_take_long && !sees_busy();
    await(wait);
}

/// No command should be sent to a chip at work, so this errs on the long side.
Duration Link::time_for_second_burn(Op burn_command) const {
    const Duration longest = panel().burn_timeout;
    const auto first = burn_times_.find(burn_command);
    return first == burn_times_.end() ? longest : std::min<Duration>(2 * first->second + 100ms, longest);
}

void Link::fire(Op burn_command) {
    std::optional<Error> trouble;
    int failures_in_a_row = 0;
    const auto tolerate = [&](auto poll) {
        try {
            const bool busy = poll();
            failures_in_a_row = 0;
            return busy;
        } catch (const Error& error) {
            trouble = trouble.value_or(error);
            if (++failures_in_a_row == 3) {
                throw Error(*trouble);
            }
            // The command may have gone out all the same, and BUSY may be yet to rise.
            bus_.clock().sleep(rise_window);
            return true;
        }
    };
    const bool on_second = focus_ == Target::second;
    tolerate([&] {
        select(chip_in_focus());
        bus_.write(low_byte(burn_command), {});
        select(target_);
        if (on_second) {
            bus_.sync();
        }
        return on_second || busy_rises();
    });
    const Duration start = bus_.clock().now();
    const Duration unseen = on_second ? time_for_second_burn(burn_command) : Duration{};
    const auto busy = [&] {
        if (!on_second) {
            return bus_.busy();
        }
        // The chip's ID, 01, shows that it answered.
        return bus_.clock().now() - start < unseen ||
               (ask_status()().front() & (status_bit::busy | status_bit::chip_id)) != 0x01;
    };
    wait_while({burn_activity, unseen + panel().burn_timeout, unseen}, [&] {
        // One low reading could be a glitch, and VPP goes off next.
        return tolerate(busy) || tolerate([&] {
                   bus_.clock().sleep(longest_glitch);
                   return busy();
               });
    });
    if (!on_second) {
        burn_times_[burn_command] = bus_.clock().now() - start;
    }
    if (trouble) {
        throw Error(*trouble);
    }
}

void Link::check_interruption() const {
    if (deferrals_ == 0) {
        interruption_.throw_if_requested();
    }
}

void Link::idle(const Wait& wait, Duration elapsed) {
    if (elapsed > wait.timeout) {
        throw Error(Outcome::no_response, Cause::busy_timeout,
                    fmt::format("BUSY stayed high for {:g} s during {}",
                                std::chrono::duration<double>(wait.timeout).count(), wait.activity),
                    std::string(wait.remedy))
            .during(wait.activity);
    }
    if (!wait.finishes || interruption_.insisted()) {
        check_interruption();
    }
    const bool stopping = wait.finishes && interruption_.requested();
    console_.waiting(stopping ? "finishing first; Ctrl-C again stops it at once" : wait.activity, elapsed,
                     wait.expected);
    // Polling slows as the wait goes on, and so overshoots it by less than 1%. It quickens near the expected
    // end.
    const Duration interval = std::min(elapsed / 128, std::chrono::abs(elapsed - wait.expected) / 16);
    bus_.clock().sleep(std::clamp(interval, shortest_poll, longest_poll));
}

Error never_busy(std::string_view activity, std::string hint) {
    return {Outcome::no_response, Cause::busy_never_rose, fmt::format("BUSY never rose during {}", activity),
            std::move(hint)};
}

Error unreliable_link(const std::string& message) {
    return {Outcome::station_error, Cause::unreliable_link, "the link is unreliable: " + message,
            "shorten the wires, check the ground, or lower clock_hz in the fixture; 'epdflash doctor' tries "
            "several clocks"};
}

}  // namespace epd
