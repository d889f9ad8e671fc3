// The commands that drive the controller by hand, as when bringing up a panel.

#include <memory>

#include "cli/commands/all.hpp"
#include "cli/commands/options.hpp"
#include "core/operations/chip_status.hpp"
#include "core/operations/draw.hpp"
#include "core/operations/raw.hpp"

namespace epd::cli {
namespace {

struct InitCommand : ModuleCommand {
    InitCommand()
        : ModuleCommand({.name = "init",
                         .summary = "Reset the controller and send the panel's initial code",
                         .examples = {"--panel gdey0213b74 --fixture ft232h init"}}) {}

    KeepVcomOption keep_vcom{*this};

    Operation operation(const Request& request) const override {
        return init(request.setup, {.keep_vcom = keep_vcom.given()});
    }
};

struct SleepCommand : ModuleCommand {
    SleepCommand()
        : ModuleCommand({.name = "sleep",
                         .summary = "Put the controller into deep sleep, and leave VCI on",
                         .examples = {"--panel gdey0213b74 --fixture ft232h sleep --mode 2"}}) {}

    IntegerOption mode{
        *this,
        {"mode", "1|2", "mode 1 keeps the RAM and mode 2 does not (default: 1; SSD1677 has only 2)"},
        1,
        2};

    Operation operation(const Request& request) const override {
        return deep_sleep(request.setup, mode.get());
    }
};

struct RawCommand : ModuleCommand {
    RawCommand()
        : ModuleCommand({.name = "raw",
                         .summary = "Send commands and read replies, after a reset; never a burn",
                         .examples = {"--panel ssd1680 --fixture ft232h raw 18=80 22=B1 20 1B/2"}}) {}

    // Every argument is `file` in a job.
    WordsOption commands{*this,
                         {"file", "COMMAND",
                          "each in hex: 01=F90000 writes, 2F/1 reads one byte, and wait=50 pauses 50 ms. "
                          "On SSD1621 the first byte is a register",
                          OptionKind::argument_list}};
    PairChipOption pair_chip{*this};

    Operation operation(const Request& request) const override {
        return pair_chip.apply_to(request.setup, raw(request.setup, commands.get()));
    }
};

}  // namespace

std::unique_ptr<Command> init_command() {
    return std::make_unique<InitCommand>();
}

std::unique_ptr<Command> sleep_command() {
    return std::make_unique<SleepCommand>();
}

std::unique_ptr<Command> raw_command() {
    return std::make_unique<RawCommand>();
}

}  // namespace epd::cli
