// The commands that check a chip's health, and change nothing that lasts.

#include <memory>

#include "cli/commands/all.hpp"
#include "cli/commands/options.hpp"
#include "core/operations/chip_status.hpp"
#include "core/operations/ram_test.hpp"

namespace epd::cli {
namespace {

struct StatusCommand : ModuleCommand {
    StatusCommand()
        : ModuleCommand(
              {.name = "status",
               .summary = "Read the status bits, the user ID and the temperature",
               .examples = {"--panel gdey0213b74 --fixture ft232h status", "--fixture ft232h status"},
               .finds_chip = true}) {}

    PairChipOption pair_chip{*this};

    Operation operation(const Request& request) const override {
        return pair_chip.apply_to(request.setup, status(request.setup));
    }
};

struct DetectVciCommand : ModuleCommand {
    DetectVciCommand()
        : ModuleCommand({.name = "detect-vci",
                         .summary = "Check that VCI holds up with the booster running",
                         .examples = {"--panel gdey0213b74 --fixture ft232h detect-vci --level 2.6"}}) {}

    VoltsOption level{*this, {"level", "VOLTS", "the least VCI that passes: 2.2 to 2.6 (default: 2.3)"}};

    Operation operation(const Request& request) const override {
        return check_vci(request.setup, level.get().value_or(Millivolts{2300}));
    }
};

struct DetectHvCommand : ModuleCommand {
    DetectHvCommand()
        : ModuleCommand({.name = "detect-hv",
                         .summary = "Check that the driving voltages come up",
                         .examples = {"--panel gdey0213b74 --fixture ft232h detect-hv"}}) {}

    IntegerOption cool_down_ms{
        *this, {"cool-down-ms", "10..80", "the pause before each try, in steps of 10"}, 10, 80};
    IntegerOption cool_down_loops{
        *this,
        {"cool-down-loops", "0..7", "how many times to pause and try; not on SSD1675A and SSD1619A"},
        0,
        7};

    Operation operation(const Request& request) const override {
        const auto pause = cool_down_ms.get();
        const auto loops = cool_down_loops.get();
        std::optional<CoolDown> cool_down;
        if (pause || loops) {
            cool_down = CoolDown{std::chrono::milliseconds(pause.value_or(10)), loops.value_or(1)};
        }
        return check_hv(request.setup, cool_down);
    }
};

struct RamTestCommand : ModuleCommand {
    RamTestCommand()
        : ModuleCommand({.name = "ram-test",
                         .summary = "Test every cell of the display RAM",
                         .examples = {"--panel gdey0213b74 --fixture ft232h ram-test"}}) {}

    Operation operation(const Request& request) const override { return ram_test(request.setup); }
};

struct TemperatureCommand : ModuleCommand {
    TemperatureCommand()
        : ModuleCommand(
              {.name = "temperature",
               .summary = "Read the temperature sensor, or force a value",
               .examples = {"--panel gdey0213b74 --fixture ft232h temperature --min 15 --max 35"}}) {}

    ChoiceOption<Sensor> sensor{*this,
                                {"sensor", "internal|external",
                                 "which sensor (default: the profile's); external is on the chip's I2C pins"},
                                Names(sensor_names).first(2)};
    CelsiusOption force{*this,
                        {"force", "CELSIUS", "write this to the temperature register and read it back"}};
    HexOption sensor_command{
        *this,
        {"sensor-command", "HEX", "first send these three bytes of command 0x1C to the external sensor"}};
    CelsiusOption min{*this, {"min", "CELSIUS", "fail below this"}};
    CelsiusOption max{*this, {"max", "CELSIUS", "fail above this"}};

    Operation operation(const Request& request) const override {
        allow_one_of({&sensor, &force});
        TemperatureOptions reading{
            .sensor_command = sensor_command.get(), .min = min.get(), .max = max.get()};
        if (const auto forced = force.get()) {
            reading.source = {Sensor::forced, *forced};
        } else if (const auto chosen = sensor.get()) {
            reading.source = {*chosen};
        }
        return temperature(request.setup, reading);
    }
};

}  // namespace

std::unique_ptr<Command> status_command() {
    return std::make_unique<StatusCommand>();
}

std::unique_ptr<Command> detect_vci_command() {
    return std::make_unique<DetectVciCommand>();
}

std::unique_ptr<Command> detect_hv_command() {
    return std::make_unique<DetectHvCommand>();
}

std::unique_ptr<Command> ram_test_command() {
    return std::make_unique<RamTestCommand>();
}

std::unique_ptr<Command> temperature_command() {
    return std::make_unique<TemperatureCommand>();
}

}  // namespace epd::cli
