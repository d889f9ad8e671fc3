#include "cli/commands/all.hpp"
#include "cli/commands/options.hpp"
#include "core/operations/draw.hpp"

namespace epd::cli {

Command init_command() {
    return {.name = "init",
            .summary = "Reset the controller and send the panel's initial code",
            .examples = {"--panel gdey0213b74 --fixture ft232h init"},
            .options = {keep_vcom_option},
            .operation = [](const Request& request) {
                return init(request.setup, {.keep_vcom = request.arguments.has("keep-vcom")});
            }};
}

}  // namespace epd::cli
