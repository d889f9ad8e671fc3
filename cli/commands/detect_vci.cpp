#include "cli/commands/all.hpp"
#include "core/operations/chip_status.hpp"

namespace epd::cli {

Command detect_vci_command() {
    return {.name = "detect-vci",
            .summary = "Check that VCI holds up with the booster running",
            .examples = {"--panel gdey0213b74 --fixture ft232h detect-vci --level 2.6"},
            .options = {{"level", "VOLTS", "the least VCI that passes: 2.2 to 2.6 (default: 2.3)"}},
            .operation = [](const Request& request) {
                return check_vci(request.setup, request.arguments.volts("level").value_or(Millivolts{2300}));
            }};
}

}  // namespace epd::cli
