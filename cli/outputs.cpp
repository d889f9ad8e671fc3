#include "cli/outputs.hpp"

#include <algorithm>
#include <array>

#include "core/records/ledger/ledger.hpp"
#include "core/system/output_file.hpp"

namespace epd::cli {
namespace {

struct OutputOption {
    std::string_view name;
    bool dash_is_standard_output = false;
    /// Otherwise it is written in place, and its folder need not be writable.
    bool is_replaced = true;
};

constexpr auto output_options = std::to_array<OutputOption>({{"output"},
                                                             {"preview"},
                                                             {"svg"},
                                                             {"manifest"},
                                                             {"csv", true},
                                                             {"jsonl", true},
                                                             {"html"},
                                                             {"junit"},
                                                             {"events", true},
                                                             {"trace", false, false}});

bool names_input(const Option& option) {
    return (option.value.ends_with("FILE") || option.value == "IMAGE" || option.value == "JOB") &&
           option.name != "ledger" &&
           std::ranges::count(output_options, option.name, &OutputOption::name) == 0;
}

}  // namespace

void check_outputs(const Command& command, const Arguments& arguments, Reply& reply) {
    // The station's own ledger is kept safe even while another is named.
    for (const auto& ledger : {arguments.path("ledger"), default_ledger_path()}) {
        if (ledger) {
            reply.outputs.add_ledger(*ledger);
        }
    }
    // A trace may be begun before these are read, and some commands never read them.
    for (const auto options : {std::span(command.options), global_options()}) {
        for (const Option& option : options) {
            if (names_input(option) && arguments.has(option.name)) {
                reply.outputs.add_input(arguments.text(option.name).value());
            }
        }
    }
    for (const OutputOption& option : output_options) {
        if (const auto named = arguments.path(option.name)) {
            const bool is_dash = option.dash_is_standard_output && named == "-";
            reply.outputs.add_output(std::string("--").append(option.name), is_dash ? "/dev/stdout" : *named);
            if (option.is_replaced && !is_dash) {
                check_writable(*named);
            }
        }
    }
}

void check_outputs(std::span<const Step> steps, Reply& reply) {
    for (std::size_t i = 0; i < steps.size(); ++i) {
        if (const auto& output = steps[i].output) {
            reply.outputs.add_output("the output of step " + std::to_string(i + 1), *output);
            check_writable(*output);
        }
    }
}

}  // namespace epd::cli
