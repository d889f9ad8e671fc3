#include "core/operations/chip_status.hpp"

#include <fmt/format.h>

#include "core/operations/findings.hpp"
#include "core/sequences/probes.hpp"
#include "core/sequences/segment_driver.hpp"

namespace epd {
namespace {

void note_busy(Unit& unit, bool busy) {
    unit.recorder.note({"busy", busy, "Busy", busy ? "yes" : "no"});
}

void report_celsius(Unit& unit, std::optional<double> celsius, Sensor sensor,
                    const std::optional<Limits>& limits = std::nullopt) {
    note_celsius(unit, celsius, limits);
    if (celsius && sensor != Sensor::forced) {
        require_sound_sensor(unit.chip(), *celsius);
    }
}

/// Follows a reset.
std::optional<double> measure_celsius(Unit& unit, const TemperatureSource& source) {
    load_temperature(unit.link(), source);
    const auto reading = proven(unit.link(), ask_temperature(unit.link()))();
    if (source.sensor == Sensor::forced &&
        reading.value_or(unit.chip().hottest()) != unit.chip().held(source.forced)) {
        throw unreliable_link("the temperature register did not read back as written");
    }
    if (!reading && source.sensor != Sensor::forced) {
        return std::nullopt;
    }
    return reading.value_or(unit.chip().hottest()).celsius();
}

void pixel_status(Unit& unit) {
    unit.module.wake();
    const std::uint8_t byte = read_status(unit.link());
    unit.recorder.note({"status_byte", std::int64_t{byte}, "Status byte", fmt::format("0x{:02X}", byte)});
    unit.recorder.note({"chip_id", std::int64_t{byte & status_bit::chip_id}, "Chip ID",
                        std::to_string(byte & status_bit::chip_id)});
    note_busy(unit, (byte & status_bit::busy) != 0);
    if (unit.chip().has(Feature::user_id)) {
        note_user_id(unit, unit.otp.read_registers().user_id);
    }
    const TemperatureSource& source = unit.setup().panel().temperature;
    report_celsius(unit, measure_celsius(unit, source), source.sensor);
}

/// Runs a supply detector. Its flag reads as good on a module that is not there.
template <typename Detect>
bool detect(Unit& unit, Detect detector) {
    unit.module.wake();
    const bool good = detector(unit.link());
    check_link(unit.link());
    return good;
}

std::vector<double> vci_levels(const Chip& chip) {
    std::vector<double> levels;
    for (Millivolts level = chip.lowest_vci_level; level <= highest_vci_level;
         level.value += vci_level_step_mv) {
        levels.push_back(level.volts());
    }
    return levels;
}

void check_source(const Setup& setup, const TemperatureOptions& options, const TemperatureSource& source) {
    const Chip& chip = setup.chip();
    if (source.sensor == Sensor::internal && !chip.has_internal_sensor) {
        throw unsupported(fmt::format("{} has no internal temperature sensor", chip.title),
                          "use --sensor external, or --force");
    }
    if (!chip.has(Feature::pixels) && (source.sensor != Sensor::internal || options.sensor_command)) {
        throw unsupported(fmt::format("{} has only its internal temperature sensor", chip.title),
                          "leave out the sensor options");
    }
    if (options.sensor_command &&
        (options.sensor_command->size() != 3 || source.sensor != Sensor::external)) {
        throw invalid("a sensor command is three bytes, and goes to the external sensor",
                      "give the parameters of command 0x1C together with --sensor external");
    }
}

std::optional<double> read_sensor(Unit& unit, const TemperatureOptions& options,
                                  const TemperatureSource& source) {
    if (!unit.chip().has(Feature::pixels)) {
        return segment_sensor_celsius(SegmentDriver(unit.link()).sense_temperature());
    }
    unit.module.wake();
    if (options.sensor_command) {
        command_sensor(unit.link(), *options.sensor_command);
    }
    return measure_celsius(unit, source);
}

}  // namespace

Operation status(const Setup& setup) {
    setup.require_readback("the status");
    if (setup.chip().has(Feature::pixels)) {
        return {.run = pixel_status};
    }
    return {.run = [](Unit& unit) {
        SegmentDriver driver(unit.link());
        note_busy(unit, driver.busy());
        report_celsius(unit, segment_sensor_celsius(driver.sense_temperature()), Sensor::internal);
    }};
}

Operation check_vci(const Setup& setup, Millivolts level) {
    setup.require(Feature::supply_detection);
    setup.require_readback("VCI detection");
    if (level < setup.chip().lowest_vci_level || level > highest_vci_level ||
        level.value % vci_level_step_mv != 0) {
        throw invalid(fmt::format("VCI cannot be compared with {}", to_string(level)),
                      fmt::format("use {}", fmt::join(vci_levels(setup.chip()), ", ")));
    }
    return {.run = [level](Unit& unit) {
        const bool good = detect(unit, [&](Link& link) { return detect_vci(link, level); });
        unit.recorder.note(
            {"vci_ok", good, "VCI", fmt::format("{} {}", good ? "above" : "below", to_string(level))});
        unit.recorder.note({"level_volts", level.volts()});
        if (!good) {
            throw Error(Outcome::fail, Cause::vci_low,
                        fmt::format("VCI is below {} with the booster running", to_string(level)),
                        "reject the unit; if good ones fail too, check the jig's supply and contacts");
        }
    }};
}

Operation check_hv(const Setup& setup, const std::optional<CoolDown>& cool_down) {
    setup.require(Feature::supply_detection);
    setup.require_readback("HV detection");
    if (cool_down && !setup.chip().has_hv_cool_down) {
        throw unsupported(fmt::format("{} has no cool-down in its HV detection", setup.chip().title),
                          "leave out the cool-down options, which came with SSD1680");
    }
    if (cool_down && cool_down->pause % 10ms != 0ms) {
        throw invalid(fmt::format("the cool-down cannot last {} ms", cool_down->pause.count()),
                      "use 10, 20 and so on to 80");
    }
    return {.run = [cool_down](Unit& unit) {
        const bool ready =
            detect(unit, [&](Link& link) { return detect_hv(link, cool_down.value_or(CoolDown{})); });
        unit.recorder.note({"hv_ready", ready, "High voltage", ready ? "ready" : "not ready"});
        if (!ready) {
            throw hv_failure();
        }
    }};
}

Operation temperature(const Setup& setup, const TemperatureOptions& options) {
    setup.require_readback("the temperature");
    const TemperatureSource source = options.source.value_or(setup.panel().temperature);
    check_source(setup, options, source);
    const Limits limits{options.min.value_or(Temperature::lowest()).celsius(),
                        options.max.value_or(Temperature::highest()).celsius()};
    if (limits.low > limits.high) {
        throw invalid("the lower temperature limit is above the upper one", "swap --min and --max");
    }
    return {.run = [=](Unit& unit) {
        const auto celsius = read_sensor(unit, options, source);
        const std::string sensor(sensor_names.at(static_cast<std::size_t>(source.sensor)));
        report_celsius(unit, celsius, source.sensor,
                       options.min || options.max ? std::optional{limits} : std::nullopt);
        unit.recorder.note({"sensor", sensor, "Sensor", sensor});
        if (!celsius) {
            throw Error(Outcome::fail, Cause::no_temperature,
                        fmt::format("the {} temperature sensor gave no reading", sensor),
                        "check that the module has that sensor, or choose another with --sensor");
        }
        if (*celsius < limits.low || *celsius > limits.high) {
            throw Error(
                Outcome::fail, Cause::temperature_out_of_limits,
                fmt::format("{} C is outside the limits {} C to {} C", *celsius, limits.low, limits.high),
                "let the unit reach the room's temperature, and reject it if it still reads so");
        }
    }};
}

Operation deep_sleep(const Setup& setup, std::optional<int> asked) {
    const int mode = asked.value_or(setup.chip().lightest_sleep);
    if (mode < setup.chip().lightest_sleep || mode > setup.chip().deepest_sleep) {
        throw unsupported(fmt::format("{} has only one sleep mode", setup.chip().title),
                          fmt::format("use --mode {}", setup.chip().lightest_sleep));
    }
    return {.run = [mode](Unit& unit) {
        if (unit.chip().has(Feature::pixels)) {
            unit.module.wake();
            enter_deep_sleep(unit.link(), mode);
        } else {
            SegmentDriver(unit.link()).sleep();
        }
        if (unit.chip().busy_in_sleep && unit.setup().has_busy() && !unit.link().busy_rises()) {
            throw never_busy("deep sleep",
                             "reseat the module, and check the BUSY wire with 'epdflash doctor'");
        }
        if (!unit.setup().has_reset()) {
            unit.recorder.warn(
                "the fixture has no reset wire, so only switching VCI off wakes the module again");
        }
        unit.module.stay_powered();
        unit.recorder.note(
            {"mode", std::int64_t{mode}, "Asleep", fmt::format("mode {}, with VCI left on", mode)});
    }};
}

}  // namespace epd
