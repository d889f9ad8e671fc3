#include "cli/run/checks.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "cli/jig.hpp"
#include "cli/run/job_steps.hpp"
#include "cli/terminal/prompts.hpp"
#include "cli/terminal/terminal.hpp"
#include "core/base/ascii.hpp"
#include "core/otp/vpp_command.hpp"
#include "core/records/ids.hpp"

namespace epd::cli {
namespace {

/// Null unless the job takes its IDs from a list.
const std::vector<Bytes>* id_list_of(const Job& job) {
    return job.ids ? std::get_if<std::vector<Bytes>>(&job.ids->form) : nullptr;
}

std::string describe_list(const std::vector<Bytes>& ids) {
    return fmt::format("{} ID{}, from {} to {}", ids.size(), ids.size() == 1 ? "" : "s",
                       id_for_people(ids.front()), id_for_people(ids.back()));
}

void check_handler(const RunOptions& options, const Fixture& fixture) {
    if (!fixture.pins.start && !fixture.simulated()) {
        throw invalid("--handler needs a start pin, and the fixture has none",
                      "add start = \"!PIN\" to [pins]");
    }
    if (fixture.simulated() && !options.is_counted() && !options.scan) {
        throw invalid("the simulator's handler would never stop", "add --units N, --good N or --scan");
    }
}

}  // namespace

Panel panel_for(const JobFile& file, const GlobalOptions& globals, InputFiles& files, Reply& reply) {
    if (!file.panel) {
        return panel_from(globals, files, reply);
    }
    Panel panel = load_panel(files, *file.panel, file.top.origin().parent_path());
    reply.chip = panel.chip->name;
    reply.panel = panel.name;
    if (InputFiles other;
        globals.panel.given_explicitly() && load_panel(other, *globals.panel.get()).name != panel.name) {
        throw file.top.error("panel",
                             fmt::format("the job is for panel '{}', and --panel names another", panel.name),
                             "leave out --panel");
    }
    return panel;
}

Job job_for(const JobFile& file, const RunCommand& command, const GlobalOptions& globals, const Setup& setup,
            InputFiles& files, Reply& reply) {
    Job job = make_job(files, file, [&](const TomlTable& table, const JobSupplies& supplies) {
        Step step = step_from_table(table, setup, files, supplies, command.resume.given());
        step.dry_run = step.can_burn() && (step.dry_run || command.dry_run.given());
        step.confirmed = step.confirmed || command.yes.given();
        return step;
    });
    job.stop_after_failures = command.stop_after.get().value_or(job.stop_after_failures);
    reply.add({"job", job.name, "Job", job.name});
    reply.add({"job_checksum", job.checksum, "Checksum", job.checksum});
    if (const auto* ids = id_list_of(job)) {
        reply.add({"id_count", std::ssize(*ids), "ID list", describe_list(*ids)});
        reply.add({"first_id", to_hex(ids->front())});
        reply.add({"last_id", to_hex(ids->back())});
    }
    if (const auto programs = job.programs(); !programs.empty()) {
        reply.add({"programs", programs, "Runs", fmt::format("{}", fmt::join(programs, "\n"))});
    }
    if (const auto expected = command.expect_job.get();
        expected && (expected->size() < 12 || !job.checksum.starts_with(to_lower(*expected)))) {
        throw Error(Outcome::invalid, Cause::wrong_job,
                    fmt::format("the job's checksum is {}, not {}", job.checksum, *expected),
                    "use the released job and its files; --expect-job takes the checksum, or its first 12 "
                    "digits or more");
    }
    if (job.requires_line_db && globals.line_db.get().value_or("").empty()) {
        throw invalid("the job has require_line_db = true, and no line database is named",
                      "name it with --line-db or EPDFLASH_LINE_DB");
    }
    return job;
}

RunOptions run_options_for(const RunCommand& command, const Job& job, const Setup& setup,
                           std::size_t sockets) {
    for (const Option* batch : OptionList{&command.units, &command.scan, &command.good, &command.handler}) {
        allow_one_of({&command.unit, batch});
    }
    RunOptions options{.units = command.units.get(),
                       .scan = command.scan.given(),
                       .label = command.unit.get().value_or(""),
                       .resume = command.resume.given() || std::ranges::any_of(job.steps, &Step::resumes),
                       .good = command.good.get(),
                       .handler = command.handler.given(),
                       .dry_run = is_dry_run(command, job)};
    if (options.handler) {
        check_handler(options, setup.fixture());
    }
    if (options.is_batch() && options.resume) {
        const std::string_view word = command.resume.given() ? "--resume" : "the job's resume = true";
        throw invalid(
            fmt::format("{} is for the units that are in the sockets now, not for a batch", word),
            fmt::format("finish those with no --units or --scan, or scan their labels without {}", word));
    }
    if (command.unit.given()) {
        if (sockets > 1) {
            throw invalid("--unit labels one unit, and the fixture has several sockets",
                          "choose one with --socket, or use --scan");
        }
        if (const auto problem = job.labels.check(options.label)) {
            throw invalid(problem->what(), problem->hint());
        }
    } else if (!options.scan && (job.requires_label || job.labels.goes_into_id ||
                                 std::ranges::any_of(job.steps, [](const Step& step) {
                                     return step.operation.needs_label;
                                 }))) {
        throw invalid(job.requires_label
                          ? "the job has require_label = true, and there is no label"
                          : "the job's user ID is made from the unit's label, and there is none",
                      "give --scan or --unit LABEL");
    }
    if (options.is_counted() && !options.handler && !setup.fixture().simulated()) {
        setup.require_readback("seeing that the module was changed");
    }
    return options;
}

bool is_dry_run(const RunCommand& command, const Job& job) {
    const bool dry_run = command.dry_run.given() || std::ranges::any_of(job.steps, &Step::dry_run);
    if (dry_run && job.burns()) {
        throw invalid("some of the job's burns are dry runs and some are not",
                      "remove dry_run from the steps, and use run --dry-run");
    }
    return dry_run;
}

void check_step_outputs(const Job& job, bool many_units) {
    for (const Step& step : job.steps) {
        if (step.output && many_units) {
            throw invalid(fmt::format("every unit would write its image to {}", step.output->string()),
                          "run the job on one unit, or remove 'output'; the ledger has each unit's SHA-256");
        }
    }
}

void require_vpp_for_each(const Setup& setup, std::size_t sockets) {
    const Fixture& fixture = setup.fixture();
    const auto names_socket = [](const std::vector<std::string>& words) {
        return std::ranges::any_of(words, [](const std::string& word) {
            return word.find(socket_placeholder) != std::string::npos;
        });
    };
    const bool shared = fixture.vpp == VppMode::manual ||
                        (fixture.vpp == VppMode::command &&
                         !(names_socket(fixture.vpp_commands.on) && names_socket(fixture.vpp_commands.off)));
    if (shared && sockets > 1) {
        throw unsupported(
            "sockets that burn at the same time each need a VPP switch of their own",
            "use vpp = \"switched\", or {socket} in both VPP commands, or one socket with --socket");
    }
    require_someone_for_vpp(setup);
}

void confirm_job(Job& job, const Setup& setup, const Interruption& interruption) {
    std::vector<std::string_view> burns;
    for (const Step& step : job.steps) {
        if (step.can_burn() && !step.dry_run && !step.confirmed) {
            burns.emplace_back(step.name);
        }
    }
    if (burns.empty()) {
        return;
    }
    print(Stream::err, fmt::format("Each {} gets the burns that it lacks (--dry-run shows the plan):\n  {}\n",
                                   setup.panel().name, fmt::join(burns, ", ")));
    if (const auto* ids = id_list_of(job)) {
        print(Stream::err, fmt::format("The list has {}.\n", describe_list(*ids)));
    }
    if (const auto programs = job.programs(); !programs.empty()) {
        print(Stream::err, fmt::format("The job runs:\n  {}\n", fmt::join(programs, "\n  ")));
    }
    const OperatorConsole::Consent consent = ask_to_burn(interruption);
    interruption.throw_if_requested();
    if (consent != OperatorConsole::Consent::given) {
        throw not_confirmed(consent);
    }
    for (Step& step : job.steps) {
        step.confirmed = true;
    }
}

}  // namespace epd::cli
