#include "core/operations/doctor/doctor.hpp"

#include <array>
#include <string>

#include "core/operations/doctor/examination.hpp"
#include "core/sequences/segment_driver.hpp"

namespace epd {
namespace {

void examine_supply_pins(const Patient& patient, Diagnosis& diagnosis) {
    const Fixture& fixture = patient.setup.fixture();
    if (fixture.simulated() || (!fixture.pins.vpp && !fixture.pins.vci)) {
        return;
    }
    const auto warnings = patient.open(patient.setup.bus())->check_supply_pins();
    if (!warnings) {
        return;
    }
    for (const std::string& warning : *warnings) {
        diagnosis.note("supply-pins", Check::Result::warning, warning);
    }
    if (warnings->empty()) {
        diagnosis.note("supply-pins", Check::Result::ok, "the adapter's EEPROM makes none of them an output");
    }
}

/// No pin or register shows CL itself, so it is judged by the update that it times.
void examine_segment_clock(const Patient& patient, Diagnosis& diagnosis) {
    using Trial = SegmentDriver::Trial;
    if (diagnosis.error) {
        return diagnosis.note("clock", Check::Result::skipped,
                              "check the 32 kHz on CL too: without it the chip may not reset or answer");
    }
    if (!patient.setup.readable()) {
        return diagnosis.note("clock", Check::Result::skipped,
                              "nothing can be read on this link, so look for the 32 kHz on CL with a scope");
    }
    Examination examination(patient, patient.setup.bus());
    SegmentDriver driver(examination.link());
    Trial trial = driver.try_update(SegmentDriver::Outputs::off);
    // The datasheet does not say that an update runs with the outputs off.
    const bool drives_glass = trial == Trial::never_began;
    if (drives_glass) {
        trial = driver.try_update(SegmentDriver::Outputs::on);
    }
    if (trial == Trial::ran) {
        return diagnosis.note(
            "clock", Check::Result::ok,
            std::string("CL runs, as an update begins and ends; its frequency is not measured") +
                (drives_glass ? ", and the update turned the segments off" : ""));
    }
    diagnosis.fail("clock", "CL",
                   Error(Outcome::station_error, "wiring",
                         std::string("the chip seems to have no clock on CL: an update never ") +
                             (trial == Trial::never_began ? "begins" : "ends"),
                         "give the CL pin of each chip a 32 kHz clock, also during the reset"));
}

}  // namespace

std::string_view to_string(Check::Result result) {
    constexpr std::array<std::string_view, 4> names{"ok", "warning", "fail", "skipped"};
    return names.at(static_cast<std::size_t>(result));
}

void Diagnosis::note(std::string name, Check::Result result, std::string detail) {
    checks.push_back({std::move(name), result, std::move(detail)});
}

void Diagnosis::note_trait(const std::string& name, std::string meaning) {
    traits.push_back(name);
    note(name, Check::Result::warning, std::move(meaning));
}

void Diagnosis::fail(std::string name, std::string wire, const Error& why) {
    error = error.value_or(why.during(name));
    checks.push_back({std::move(name), Check::Result::fail, why.what(), std::move(wire)});
}

Examination::Examination(const Patient& patient, const BusSettings& settings)
    : bus_(patient.open(settings)), link_(*bus_, patient.setup, patient.attendant, patient.interruption) {
    link_.power_on();
}

Examination::~Examination() {
    try {
        link_.power_off();
    } catch (const Error&) {
        // The check that was running has met the same failure, and reports it.
    }
}

Diagnosis diagnose(const Patient& patient) {
    Diagnosis diagnosis;
    try {
        examine_wiring(patient, diagnosis);
        examine_supply_pins(patient, diagnosis);
        if (patient.setup.chip().has(Feature::segments)) {
            examine_segment_clock(patient, diagnosis);
        }
        if (diagnosis.error || !patient.setup.readable()) {
            return diagnosis;
        }
        if (const Chip& chip = patient.setup.chip(); chip.has(Feature::pixels)) {
            examine_chip(Examination(patient, patient.setup.bus()).link(), diagnosis);
        } else {
            // No other chip answers on its bus.
            diagnosis.chip = &chip;
            diagnosis.note("chip", Check::Result::ok,
                           std::string(chip.title) + ": its segment registers hold what is written");
        }
    } catch (const Error& error) {
        diagnosis.fail(diagnosis.checks.empty() ? "adapter" : "examination", "", error);
    }
    return diagnosis;
}

}  // namespace epd
