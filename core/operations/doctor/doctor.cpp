#include "core/operations/doctor/doctor.hpp"

#include <array>

#include "core/operations/doctor/examination.hpp"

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
