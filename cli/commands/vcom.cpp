// The commands that sense a panel's VCOM, and burn it.

#include <memory>

#include "cli/commands/all.hpp"
#include "cli/commands/options.hpp"
#include "core/operations/vcom_study.hpp"

namespace epd::cli {
namespace {

struct VcomSenseCommand : ModuleCommand {
    VcomSenseCommand()
        : ModuleCommand({.name = "vcom-sense",
                         .summary = "Measure the panel's VCOM, and burn nothing",
                         .examples = {"--panel gdey0213b74 --fixture ft232h vcom-sense --min -2.5 --max -1.0",
                                      "--panel gdey0213b74 --fixture ft232h vcom-sense --study"}}) {}

    SensingOptions sensing{*this};
    LutOptions lut{*this};
    FlagOption study{*this, "study",
                     "sense for several durations up to --seconds, and find the shortest that will do"};
    IntegerOption repeats{
        *this, {"repeats", "2..20", "how often a study senses at each duration (default: 3)"}, 2, 20};

    Operation operation(const Request& request) const override {
        const auto count = repeats.get();
        if (study.given()) {
            return vcom_study(request.setup, sensing.get(request, lut), count.value_or(3));
        }
        if (count) {
            throw invalid("--repeats is for a study", "add --study");
        }
        return vcom_sense(request.setup, sensing.get(request, lut));
    }

    WaveformUse waveform_use() override { return {.lut = &lut, .senses_vcom = true}; }
};

struct ProgramVcomOtpCommand : BurningCommand {
    ProgramVcomOtpCommand()
        : BurningCommand(
              {.name = "program-vcom-otp",
               .summary = "Sense VCOM, or take a fixed value, and burn it",
               .examples = {
                   "--panel gdey0213b74 --fixture ft232h program-vcom-otp --min -2.5 --max -1.0 --dry-run",
                   "--panel gdey0213b74 --fixture ft232h program-vcom-otp --volts -1.8 --yes"}}) {}

    SensingOptions sensing{*this};
    LutOptions lut{*this};
    VoltsOption volts{*this, {"volts", "VOLTS", "burn this value, such as -1.8, in place of sensing"}};
    FlagOption spare{*this, "spare", "if the default slot is used, burn the spare, which is the last"};

    Operation operation(const Request& request) const override {
        return program_vcom(request.setup, {.sense = sensing.get(request, lut),
                                            .volts = volts.get(),
                                            .spare = spare.given(),
                                            .burn = burn_options(request)});
    }

    WaveformUse waveform_use() override { return {.lut = &lut, .senses_vcom = !volts.given()}; }
};

}  // namespace

std::unique_ptr<Command> vcom_sense_command() {
    return std::make_unique<VcomSenseCommand>();
}

std::unique_ptr<Command> program_vcom_otp_command() {
    return std::make_unique<ProgramVcomOtpCommand>();
}

}  // namespace epd::cli
