#include "cli/commands/all.hpp"
#include "cli/commands/options.hpp"

namespace epd::cli {

Command vcom_sense_command() {
    return {
        .name = "vcom-sense",
        .summary = "Measure the panel's VCOM, and burn nothing",
        .examples = {"--panel gdey0213b74 --fixture ft232h vcom-sense --min -2.5 --max -1.0"},
        .options = sensing_options(),
        .operation = [](const Request& request) { return vcom_sense(request.setup, sensing_from(request)); }};
}

}  // namespace epd::cli
