#include "cli/commands/all.hpp"
#include "cli/commands/options.hpp"
#include "core/operations/chip_status.hpp"

namespace epd::cli {

Command status_command() {
    return {
        .name = "status",
        .summary = "Read the status bits, the user ID and the temperature",
        .examples = {"--panel gdey0213b74 --fixture ft232h status", "--fixture ft232h status"},
        .options = {pair_chip_option},
        .operation = [](const Request& request) { return with_pair_chip(request, status(request.setup)); },
        .finds_chip = true};
}

}  // namespace epd::cli
