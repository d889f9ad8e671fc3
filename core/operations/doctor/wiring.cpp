#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "core/operations/doctor/jig_checks.hpp"
#include "core/sequences/probes.hpp"
#include "core/sequences/ram.hpp"
#include "core/sequences/segment_driver.hpp"
#include "core/sequences/startup.hpp"

namespace epd {
namespace {

using enum Check::Result;

enum class Echo { good, silent, garbled };

/// What a module shows to a host that does not yet trust any wire.
struct Signs {
    Rest rest = Rest::low;
    bool busy_stays_high = false;
    bool busy_pulses = false;
    Echo echo = Echo::silent;
};

template <typename Test>
Echo echo_of(Test test) {
    try {
        test();
        return Echo::good;
    } catch (const Error& error) {
        if (error.cause() != Cause::no_answer && error.cause() != Cause::unreliable_link) {
            throw;
        }
        return error.cause() == Cause::no_answer ? Echo::silent : Echo::garbled;
    }
}

/// Long enough for any reset, since BUSY may not be there to say so.
void pause_for_reset(Link& link) {
    link.pause(100ms);
}

/// One byte into the RAM and back. A chip that is strapped for another bus cuts what it is sent into other
/// bytes, so no run of eight bits in these frames is a burn opcode, with or without a D/C# bit before each
/// byte.
Echo first_echo(Link& link) {
    constexpr std::uint8_t byte = 0xED;
    link.send(Op::write_bw_ram, {byte});
    link.send(Op::x_counter, Bytes(link.chip().x_counts_pixels ? 2 : 1));
    return echo_of([&] { expect_echo(Bytes{byte}, Bytes{link.read(link.chip().read_ram, 2).back()}); });
}

/// Sends no more than `first_echo` does in that respect, until the chip has shown that it understands the
/// bus.
Signs read_signs(Link& link) {
    Signs signs;
    if (link.chip().has(Feature::segments)) {
        signs.echo = echo_of([&] { const SegmentDriver driver(link); });
        return signs;
    }
    signs.rest = watch_reset(link);
    link.address(link.everyone());
    pause_for_reset(link);
    signs.busy_stays_high = link.setup().has_busy() && link.bus().busy();
    if (link.chip().sequences == Sequences::ssd1607) {
        signs.busy_pulses = pulse_booster(link) && !signs.busy_stays_high;
        link.pause(400ms);
        link.pulse_reset();
    } else {
        link.send(Op::soft_reset);
        signs.busy_pulses = !signs.busy_stays_high && link.busy_rises();
    }
    pause_for_reset(link);
    if (link.setup().readable() && !signs.busy_pulses) {
        signs.echo = first_echo(link);
    }
    if (link.setup().readable() && (signs.busy_pulses || signs.echo == Echo::good)) {
        send_block_setup(link);
        signs.echo = echo_of([&] { check_link(link); });
    }
    return signs;
}

/// For a chip whose BUSY is too brief after 0x12 to be seen.
bool booster_raises_busy(Link& link) {
    send_block_setup(link);
    const bool rises = pulse_booster(link);
    link.pause(400ms);
    link.pulse_reset();
    return rises;
}

/// Whether RES# alone clears a register.
bool reset_works(Link& link) {
    if (link.chip().has(Feature::segments)) {
        return SegmentDriver(link).reset_clears_registers();
    }
    const Temperature marker = link.chip().held({0x2A5});
    load_temperature(link, {Sensor::forced, marker});
    link.pulse_reset();
    pause_for_reset(link);
    return ask_temperature(link)() != marker;
}

Error miswired(const std::string& message, std::string hint) {
    return {Outcome::station_error, Cause::wiring, message, std::move(hint)};
}

std::string pin_of(const std::optional<Pin>& pin) {
    return pin ? fmt::format(" ({})", pin->name) : "";
}

bool answers_to(const JigUnderTest& jig, const BusSettings& settings) {
    try {
        return read_signs(JigChecks(jig, settings).link()).echo == Echo::good;
    } catch (const Error& error) {
        if (error.outcome() != Outcome::invalid && error.outcome() != Outcome::unsupported) {
            throw;
        }
        return false;  // the jig's pins cannot carry that bus
    }
}

/// Tries the two mistakes that can be undone from the host's side.
bool find_crossed_wiring(const JigUnderTest& jig, const Signs& signs, JigReport& report) {
    const BusSettings& usual = jig.setup.bus();
    if (usual.kind == BusKind::spi32) {
        return false;
    }
    BusSettings swapped = usual;
    swapped.swap_cs_and_dc = true;
    if (usual.kind != BusKind::spi3 && answers_to(jig, swapped)) {
        report.fail("readback", "D/C# and CS#",
                    miswired("the module answers only with D/C# and CS# swapped",
                             "swap the two wires, or cs and dc in the fixture"));
        return true;
    }
    // A chip that obeyed has the right bus, and would take the other's frames for commands or drive against
    // them. With no BUSY wire, it may have.
    if (signs.busy_pulses || !jig.setup.has_busy()) {
        return false;
    }
    BusSettings other = usual;
    other.kind = is_parallel(usual.kind) ? (usual.kind == BusKind::i8080 ? BusKind::m6800 : BusKind::i8080)
                                         : (usual.kind == BusKind::spi4 ? BusKind::spi3 : BusKind::spi4);
    // A 3-wire jig may have no D/C# to send data with, but a command alone makes BUSY pulse.
    const bool answers = answers_to(jig, other) || (other.kind == BusKind::spi4 &&
                                                    read_signs(JigChecks(jig, other).link()).busy_pulses);
    if (answers) {
        report.fail(
            "readback", "BS1",
            miswired(fmt::format("wrong bus mode: the module answers to {}, and the fixture speaks {}",
                                 to_string(other.kind), to_string(usual.kind)),
                     "change the module's BS1 strap, or the fixture's bus"));
    }
    return answers;
}

void explain_silence(const JigUnderTest& jig, const Signs& signs, JigReport& report) {
    const BusKind bus = jig.setup.bus().kind;
    if (find_crossed_wiring(jig, signs, report)) {
        return;
    }
    const bool obeys = signs.busy_pulses || (bus != BusKind::spi32 && !signs.busy_stays_high && [&] {
                           JigChecks examination(jig, jig.setup.bus());
                           examination.link().pulse_reset();
                           pause_for_reset(examination.link());
                           return booster_raises_busy(examination.link());
                       }());
    if (obeys) {
        report.fail("readback", is_parallel(bus) ? "RD#" : "SDA",
                    miswired(fmt::format("the module obeys commands, but its replies do not return on {}",
                                         is_parallel(bus) ? "D7-D0" : "SDA"),
                             is_parallel(bus) ? "check the RD# (E) wire" : reply_wire_hint()));
        return;
    }
    const Rest rest = signs.busy_stays_high ? std::max(signs.rest, Rest::high) : Rest::low;
    report.fail("readback",
                rest == Rest::high_after_low ? ""
                : bus == BusKind::spi32      ? "supply, CE, SCL, MOSI or MISO"
                : jig.setup.has_busy()       ? "VCI, CS# or SCL"
                                             : "VCI, CS#, SCL, SDA or BS1",
                no_solomon_reply(rest));
}

void judge_busy(Link& link, const Signs& signs, JigReport& report) {
    const std::string pin = pin_of(link.setup().fixture().pins.busy);
    if (!link.setup().has_busy()) {
        report.note("busy", skipped,
                    "the fixture has no BUSY wire, so each step is given its worst known time, and "
                    "nothing can be burned");
    } else if (signs.busy_stays_high) {
        report.fail("busy", "BUSY",
                    miswired("BUSY stays high after a reset: its wire is floating, or no module is there",
                             fmt::format("check the BUSY wire{}", pin)));
    } else if (signs.busy_pulses || booster_raises_busy(link)) {
        report.note("busy", ok, "low at rest, and high while the chip works");
    } else {
        report.fail("busy", "BUSY",
                    miswired("BUSY never rises",
                             fmt::format("check the BUSY wire{} for a break or a short to ground", pin)));
    }
}

void sweep_clocks(const JigUnderTest& jig, JigReport& report) {
    const BusSettings& usual = jig.setup.bus();
    std::set<Hertz> clocks{{500'000}, {1'000'000}, {2'500'000}, {5'000'000}, usual.write_clock};
    // The parallel buses have no clock to vary.
    std::erase_if(clocks, [&](Hertz clock) {
        return clock != usual.write_clock &&
               (is_parallel(usual.kind) || clock > jig.setup.chip().write_clock);
    });
    std::optional<Hertz> best;
    for (const Hertz clock : clocks) {
        BusSettings settings = usual;
        settings.write_clock = clock;
        settings.read_clock = std::min(clock, usual.read_clock);
        JigChecks examination(jig, settings);
        Link& link = examination.link();
        const bool good = read_signs(link).echo == Echo::good &&
                          (link.chip().has(Feature::segments) ||
                           echo_of([&] { check_link_at_length(link); }) == Echo::good);
        const std::string detail = is_parallel(usual.kind)
                                       ? "on D7-D0"
                                       : fmt::format("written at up to {}, read at up to {}",
                                                     to_string(clock), to_string(settings.read_clock));
        if (good || clock != usual.write_clock) {
            report.note("readback", good ? ok : warning, (good ? "" : "errors when ") + detail);
            best = good ? clock : best;
        } else {
            report.fail(
                "readback", is_parallel(usual.kind) ? "D7-D0 or ground" : "SDA, SCL or ground",
                miswired(
                    "bits are lost when " + detail,
                    best ? fmt::format("shorten the wires, or set clock_hz = {} in the fixture", best->value)
                         : "no slower clock helps: check the ground, the contacts and the 330 ohm resistor"));
        }
    }
}

}  // namespace

Rest watch_reset(Link& link) {
    // A controller whose BUSY is active low holds it low in its reset, or just after. A pull-up never does.
    const Setup& setup = link.setup();
    bool was_low = false;
    // A pulse that the fixture has shortened must not be drawn out.
    if (setup.has_busy() && setup.has_reset() && !setup.fixture().has_short_reset()) {
        link.bus().set(Signal::reset, true);
        link.pause(1ms);
        was_low = !link.bus().busy();
    }
    link.pulse_reset();
    if (!setup.has_busy()) {
        pause_for_reset(link);
        return Rest::low;
    }
    bool is_low = false;
    for (int look = 0, lows = 0; look < 100 && lows < 10; ++look) {
        is_low = !link.bus().busy();
        was_low = was_low || is_low;
        lows = is_low ? lows + 1 : 0;
        link.pause(1ms);
    }
    return is_low ? Rest::low : was_low ? Rest::high_after_low : Rest::high;
}

Error no_solomon_reply(Rest rest) {
    constexpr std::string_view others =
        "controllers such as UltraChip's UC81xx idle so, and epdflash cannot drive them";
    constexpr std::string_view wires =
        "check that a module is seated, then its supply, its ground, and the chip select and clock wires";
    if (rest == Rest::high_after_low) {
        return {Outcome::no_response, Cause::other_family,
                "the module seems to be of another family: it drives BUSY, which idles high, and gives no "
                "Solomon reply",
                fmt::format("check the module's part number: {}", others)};
    }
    if (rest == Rest::high) {
        return {
            Outcome::no_response, Cause::no_answer,
            "no module answers, and BUSY stays high: the socket is empty, or its module is of another family",
            fmt::format("{}; if all is well, check its part number: {}", wires, others)};
    }
    return {Outcome::no_response, Cause::no_answer, "no module answers", std::string(wires)};
}

void examine_wiring(const JigUnderTest& jig, JigReport& report) {
    const Setup& setup = jig.setup;
    Signs signs;
    {
        JigChecks examination(jig, setup.bus());
        Link& link = examination.link();
        report.note("adapter", ok, link.bus().description() + " opens, so permissions are fine");
        signs = read_signs(link);
        const bool obeys_amiss = setup.readable() && signs.busy_pulses && signs.echo != Echo::good;
        if (const auto other = obeys_amiss ? link.chip_state().refusal_for_size() : std::nullopt) {
            return report.fail("chip", "", *other);
        }
        const bool resets = signs.echo != Echo::good || !setup.has_reset() || reset_works(link);
        if (!setup.has_reset()) {
            report.note("reset", skipped,
                        "the fixture has no reset wire, so 0x12 is used, and nothing can be burned");
        } else if (!resets) {
            report.fail("reset", "RES#",
                        miswired("a pulse on RES# does not reset the chip",
                                 fmt::format("check the reset wire{}", pin_of(setup.fixture().pins.reset))));
        } else if (signs.echo == Echo::good) {
            report.note("reset", ok, "a pulse on RES# clears the registers");
        }
        if (setup.chip().has(Feature::pixels) && (signs.echo == Echo::good || !setup.readable())) {
            judge_busy(link, signs, report);
        }
    }
    if (!setup.readable()) {
        report.note("readback", skipped, "nothing can be read on this link");
        if (!setup.has_busy()) {
            report.note("module", warning,
                        "with no BUSY and no replies, nothing shows that a module is there");
        }
    } else if (signs.echo == Echo::silent) {
        explain_silence(jig, signs, report);
    } else if (signs.echo == Echo::good || !find_crossed_wiring(jig, signs, report)) {
        sweep_clocks(jig, report);
    }
}

}  // namespace epd
