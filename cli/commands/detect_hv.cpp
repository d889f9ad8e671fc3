#include "cli/commands/all.hpp"
#include "core/operations/chip_status.hpp"

namespace epd::cli {

namespace {

Operation make_detect_hv(const Request& request) {
    const auto pause = request.arguments.integer("cool-down-ms", 10, 80);
    const auto loops = request.arguments.integer("cool-down-loops", 0, 7);
    std::optional<CoolDown> cool_down;
    if (pause || loops) {
        cool_down = CoolDown{std::chrono::milliseconds(pause.value_or(10)), loops.value_or(1)};
    }
    return check_hv(request.setup, cool_down);
}

}  // namespace

Command detect_hv_command() {
    return {.name = "detect-hv",
            .summary = "Check that the driving voltages come up",
            .examples = {"--panel gdey0213b74 --fixture ft232h detect-hv"},
            .options = {{"cool-down-ms", "10..80", "the pause before each try, in steps of 10"},
                        {"cool-down-loops", "0..7",
                         "how many times to pause and try; not on SSD1675A and SSD1619A"}},
            .operation = make_detect_hv};
}

}  // namespace epd::cli
