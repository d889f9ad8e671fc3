#include "cli/commands/all.hpp"
#include "core/operations/chip_status.hpp"

namespace epd::cli {

namespace {

Operation make_temperature(const Request& request) {
    const Arguments& arguments = request.arguments;
    arguments.allow_one_of({"sensor", "force"});
    TemperatureOptions options{.sensor_command = arguments.hex("sensor-command"),
                               .min = arguments.celsius("min"),
                               .max = arguments.celsius("max")};
    if (const auto forced = arguments.celsius("force")) {
        options.source = {Sensor::forced, *forced};
    } else if (const auto sensor = arguments.choice<Sensor>("sensor", std::span(sensor_names).first(2))) {
        options.source = {*sensor};
    }
    return temperature(request.setup, options);
}

}  // namespace

Command temperature_command() {
    return {.name = "temperature",
            .summary = "Read the temperature sensor, or force a value",
            .examples = {"--panel gdey0213b74 --fixture ft232h temperature --min 15 --max 35"},
            .options = {{"sensor", "internal|external",
                         "which sensor (default: the profile's); external is on the chip's I2C pins"},
                        {"force", "CELSIUS", "write this to the temperature register and read it back"},
                        {"sensor-command", "HEX",
                         "first send these three bytes of command 0x1C to the external sensor"},
                        {"min", "CELSIUS", "fail below this"},
                        {"max", "CELSIUS", "fail above this"}},
            .operation = make_temperature};
}

}  // namespace epd::cli
