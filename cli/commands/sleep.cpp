#include "cli/commands/all.hpp"
#include "core/operations/chip_status.hpp"

namespace epd::cli {

Command sleep_command() {
    return {.name = "sleep",
            .summary = "Put the controller into deep sleep, and leave VCI on",
            .examples = {"--panel gdey0213b74 --fixture ft232h sleep --mode 2"},
            .options = {{"mode", "1|2",
                         "mode 1 keeps the RAM and mode 2 does not (default: 1; SSD1677 has only 2)"}},
            .operation = [](const Request& request) {
                return deep_sleep(request.setup, request.arguments.integer("mode", 1, 2));
            }};
}

}  // namespace epd::cli
