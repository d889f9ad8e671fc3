#include "core/operations/doctor/doctor.hpp"

#include <array>
#include <string>

#include "core/operations/doctor/jig_checks.hpp"
#include "core/sequences/segment_driver.hpp"

namespace epd {
namespace {

void examine_supply_pins(const JigUnderTest& jig, JigReport& report) {
    const Fixture& fixture = jig.setup.fixture();
    if (fixture.simulated() || (!fixture.pins.vpp && !fixture.pins.vci)) {
        return;
    }
    const auto warnings = jig.open(jig.setup.bus())->check_supply_pins();
    if (!warnings) {
        return;
    }
    for (const std::string& warning : *warnings) {
        report.note("supply-pins", Check::Result::warning, warning);
    }
    if (warnings->empty()) {
        report.note("supply-pins", Check::Result::ok, "the adapter's EEPROM makes none of them an output");
    }
}

/// No pin or register shows CL itself, so it is judged by the update that it times.
void examine_segment_clock(const JigUnderTest& jig, JigReport& report) {
    using Trial = SegmentDriver::Trial;
    if (report.error) {
        return report.note("clock", Check::Result::skipped,
                           "check the 32 kHz on CL too: without it the chip may not reset or answer");
    }
    if (!jig.setup.readable()) {
        return report.note("clock", Check::Result::skipped,
                           "nothing can be read on this link, so look for the 32 kHz on CL with a scope");
    }
    JigChecks examination(jig, jig.setup.bus());
    SegmentDriver driver(examination.link());
    Trial trial = driver.try_update(SegmentDriver::Outputs::off);
    // The datasheet does not say that an update runs with the outputs off.
    const bool drives_glass = trial == Trial::never_began;
    if (drives_glass) {
        trial = driver.try_update(SegmentDriver::Outputs::on);
    }
    if (trial == Trial::ran) {
        return report.note(
            "clock", Check::Result::ok,
            std::string("CL runs, as an update begins and ends; its frequency is not measured") +
                (drives_glass ? ", and the update turned the segments off" : ""));
    }
    report.fail("clock", "CL",
                Error(Outcome::station_error, Cause::wiring,
                      std::string("the chip seems to have no clock on CL: an update never ") +
                          (trial == Trial::never_began ? "begins" : "ends"),
                      "give the CL pin of each chip a 32 kHz clock, also during the reset"));
}

}  // namespace

std::string_view to_string(Check::Result result) {
    constexpr std::array<std::string_view, 4> names{"ok", "warning", "fail", "skipped"};
    return names.at(static_cast<std::size_t>(result));
}

void JigReport::note(std::string name, Check::Result result, std::string detail) {
    checks.push_back({std::move(name), result, std::move(detail)});
}

void JigReport::note_trait(const std::string& name, std::string meaning) {
    traits.push_back(name);
    note(name, Check::Result::warning, std::move(meaning));
}

void JigReport::fail(std::string name, std::string wire, const Error& why) {
    error = error.value_or(why.during(name));
    checks.push_back({std::move(name), Check::Result::fail, why.what(), std::move(wire)});
}

JigChecks::JigChecks(const JigUnderTest& jig, const BusSettings& settings)
    : bus_(jig.open(settings)), link_(*bus_, jig.setup, jig.console, jig.interruption) {
    link_.power_on();
}

JigChecks::~JigChecks() {
    try {
        link_.power_off();
    } catch (const Error&) {
        // The check that was running has met the same failure, and reports it.
    }
}

JigReport check_jig(const JigUnderTest& jig) {
    JigReport report;
    try {
        examine_wiring(jig, report);
        examine_supply_pins(jig, report);
        if (jig.setup.chip().has(Feature::segments)) {
            examine_segment_clock(jig, report);
        }
        if (report.error || !jig.setup.readable()) {
            return report;
        }
        if (const Chip& chip = jig.setup.chip(); chip.has(Feature::pixels)) {
            examine_chip(JigChecks(jig, jig.setup.bus()).link(), report);
        } else {
            // No other chip answers on its bus.
            report.chip = &chip;
            report.note("chip", Check::Result::ok,
                        std::string(chip.title) + ": its segment registers hold what is written");
        }
    } catch (const Error& error) {
        report.fail(report.checks.empty() ? "adapter" : "examination", "", error);
    }
    return report;
}

}  // namespace epd
