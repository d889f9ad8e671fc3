#include "cli/commands/all.hpp"
#include "cli/commands/options.hpp"
#include "core/operations/vcom_study.hpp"

namespace epd::cli {
namespace {

Operation make_vcom_sense(const Request& request) {
    const auto repeats = request.arguments.integer("repeats", 2, 20);
    if (request.arguments.has("study")) {
        return vcom_study(request.setup, sensing_from(request), repeats.value_or(3));
    }
    if (repeats) {
        throw invalid("--repeats is for a study", "add --study");
    }
    return vcom_sense(request.setup, sensing_from(request));
}

}  // namespace

Command vcom_sense_command() {
    std::vector<Option> options = sensing_options();
    options.insert(
        options.end(),
        {{"study", "", "sense for several durations up to --seconds, and find the shortest that will do"},
         {"repeats", "2..20", "how often a study senses at each duration (default: 3)"}});
    return {.name = "vcom-sense",
            .summary = "Measure the panel's VCOM, and burn nothing",
            .examples = {"--panel gdey0213b74 --fixture ft232h vcom-sense --min -2.5 --max -1.0",
                         "--panel gdey0213b74 --fixture ft232h vcom-sense --study"},
            .options = options,
            .operation = make_vcom_sense};
}

}  // namespace epd::cli
