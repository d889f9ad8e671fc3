#include "core/otp/pair.hpp"

#include <utility>

namespace epd {

bool reaches_second_chip(Unit& unit) {
    return unit.link().has_two_selects() && unit.link().focus() == Target::both;
}

void on_second_chip(Unit& unit, const std::function<void()>& work) {
    const Link::Focus focus(unit.link(), Target::second);
    try {
        static_cast<void>(unit.otp.wake_and_ask_registers()());
        work();
    } catch (const Error& error) {
        throw error.at("the second chip");
    }
}

void check_second_chip(Unit& unit, const std::function<void()>& check) {
    if (reaches_second_chip(unit)) {
        on_second_chip(unit, check);
        unit.recorder.note({"chips_verified", std::int64_t{2}, "Chips", "both verified"});
    } else if (unit.setup().panel().wiring.pair_by_opcode && unit.link().focus() == Target::both) {
        unit.recorder.warn(
            "the second chip shares the chip select and cannot be read, so its OTP was not checked");
    }
}

void burn_each_chip(Unit& unit, const std::function<void()>& first, const std::function<void()>& second) {
    if (!reaches_second_chip(unit)) {
        return first();
    }
    // A failure ends the unit, and its JobState with it.
    unit.job.burns_to_settle.emplace();
    first();
    on_second_chip(unit, second);
    const std::vector<std::int64_t> burns = std::exchange(unit.job.burns_to_settle, std::nullopt).value();
    for (const std::int64_t id : burns) {
        unit.job.burn_log->settle(id);
    }
}

}  // namespace epd
