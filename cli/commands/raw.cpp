#include "core/operations/raw.hpp"

#include "cli/commands/all.hpp"
#include "cli/commands/options.hpp"

namespace epd::cli {

Command raw_command() {
    return {.name = "raw",
            .summary = "Send commands and read replies, after a reset; never a burn",
            .examples = {"--panel ssd1680 --fixture ft232h raw 18=80 22=B1 20 1B/2"},
            // Every argument is `file` in a job.
            .options = {{"file", "COMMAND",
                         "each in hex: 01=F90000 writes, 2F/1 reads one byte, and wait=50 pauses 50 ms. "
                         "On SSD1621 the first byte is a register",
                         Option::Kind::argument_list},
                        pair_chip_option},
            .operation = [](const Request& request) {
                return with_pair_chip(request, raw(request.setup, request.arguments.list("file")));
            }};
}

}  // namespace epd::cli
