#include "core/operations/ram_test.hpp"

#include "cli/commands/all.hpp"

namespace epd::cli {

Command ram_test_command() {
    return {.name = "ram-test",
            .summary = "Test every cell of the display RAM",
            .examples = {"--panel gdey0213b74 --fixture ft232h ram-test"},
            .operation = [](const Request& request) { return ram_test(request.setup); }};
}

}  // namespace epd::cli
