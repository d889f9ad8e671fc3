#include "core/operations/read_lut.hpp"

#include "cli/commands/all.hpp"

namespace epd::cli {
namespace {

Operation make_read_lut(const Request& request) {
    const Arguments& arguments = request.arguments;
    return read_lut(request.setup,
                    {.at = arguments.celsius("at"),
                     .mode = arguments.has("partial") ? DisplayMode::partial : DisplayMode::full,
                     .output = arguments.path("output")});
}

}  // namespace

Command read_lut_command() {
    return {.name = "read-lut",
            .summary = "Read the LUT that the module loads at a temperature",
            .examples = {"--panel gdey0213b74 --fixture ft232h read-lut --at 23 --output loaded.bin"},
            .options = {{"at", "CELSIUS", "the temperature (default: what the profile's sensor says)"},
                        {"partial", "", "the LUT of display mode 2"},
                        {"output", "FILE",
                         "write it there, for --lut: binary, or Intel HEX when the name ends in .hex"}},
            .operation = make_read_lut};
}

}  // namespace epd::cli
