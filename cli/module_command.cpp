#include "cli/module_command.hpp"

#include <utility>
#include <vector>

#include "cli/jig.hpp"
#include "cli/single_unit.hpp"
#include "cli/unknown_module.hpp"
#include "core/otp/vpp.hpp"
#include "core/otp/vpp_command.hpp"
#include "core/station/labels.hpp"

namespace epd::cli {
namespace {

Setup setup_from(const Command& command, const GlobalOptions& globals, InputFiles& files, Reply& reply) {
    if (command.info().finds_chip && !globals.panel.given()) {
        return setup_of_module(globals, reply);
    }
    Fixture fixture = fixture_from(globals, reply);
    return {panel_from(globals, files, reply), std::move(fixture)};
}

}  // namespace

ModuleCommand::ModuleCommand(CommandInfo info) : Command(std::move(info)) {
    list_these_last();
}

void ModuleCommand::run(const GlobalOptions& globals, Reply& reply) const {
    InputFiles files = reply.input_files();
    const Setup setup = setup_from(*this, globals, files, reply);
    run_step(make_step({setup, files}), setup, unit_label(), globals, reply);
}

Step ModuleCommand::make_step(const Request& request) const {
    Step step{.name = std::string(info().name),
              .operation = operation(request),
              .resumes = request.job_resumes,
              .force_chip = force_chip_.given()};
    complete(step);
    // Here, since a job is confirmed before it meets any module.
    for (const auto& warnings : {step.operation.warnings, step.can_burn() ? burn_warnings(request.setup)
                                                                          : std::vector<std::string>{}}) {
        for (const std::string& warning : warnings) {
            request.files.warn(warning);
        }
    }
    return step;
}

LabelOption::LabelOption(OptionSet& set, std::string_view help)
    : ValueOption(
          set,
          {.name = "unit", .value = "LABEL", .help = help, .use = ValueUse::recorded, .is_job_key = false},
          // A script may pass on a scan as it came.
          [](const std::string& typed) { return std::string(unframed(typed)); }) {}

BurningCommand::BurningCommand(CommandInfo info) : ModuleCommand(std::move(info)) {
    list_these_last();
}

BurnOptions BurningCommand::burn_options(const Request& request) const {
    return {.resume = resume_.given() || request.job_resumes, .assume_blank = assume_blank_.given()};
}

void BurningCommand::complete(Step& step) const {
    step.dry_run = dry_run_.given();
    step.confirmed = yes_.given();
    step.resumes = step.resumes || resume_.given();
}

}  // namespace epd::cli
