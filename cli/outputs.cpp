#include "cli/outputs.hpp"

#include <algorithm>
#include <initializer_list>
#include <iterator>
#include <vector>

#include "core/records/ledger/ledger.hpp"
#include "core/system/output_file.hpp"

namespace epd::cli {
namespace {

void check_output(const Option& option, Reply& reply) {
    const OptionSpec& spec = option.spec();
    const Path named = option.path().value();
    const bool is_dash =
        (spec.file == FileUse::output_or_dash || spec.file == FileUse::log_or_dash) && named == "-";
    reply.outputs.add_output(std::string("--").append(spec.name), is_dash ? "/dev/stdout" : named);
    if (spec.file != FileUse::in_place && !is_dash) {
        check_writable(named);
    }
}

/// The options that were given, and name a file for one of these uses.
std::vector<const Option*> options_naming(std::initializer_list<FileUse> uses, const Command& command,
                                          const GlobalOptions& globals) {
    std::vector<const Option*> found;
    for (const auto& options : {command.options(), globals.options()}) {
        std::ranges::copy_if(options, std::back_inserter(found), [&](const Option* option) {
            return option->given() && std::ranges::count(uses, option->spec().file) > 0;
        });
    }
    return found;
}

}  // namespace

void check_outputs(const Command& command, const GlobalOptions& globals, Reply& reply) {
    // The station's own ledger is kept safe even while another is named.
    for (const auto& ledger : {globals.ledger.get(), default_ledger_path()}) {
        if (ledger) {
            reply.outputs.add_ledger(*ledger);
        }
    }
    // A trace may be begun before these are read, and some commands never read them.
    for (const Option* option : options_naming({FileUse::input}, command, globals)) {
        reply.outputs.add_input(option->text().value());
    }
    // Results come first, so that a clash is blamed on the log.
    for (const Option* option :
         options_naming({FileUse::output, FileUse::output_or_dash}, command, globals)) {
        check_output(*option, reply);
    }
    for (const Option* option : options_naming({FileUse::log_or_dash, FileUse::in_place}, command, globals)) {
        check_output(*option, reply);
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
