#include <algorithm>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "cli/commands/all.hpp"
#include "cli/jig.hpp"
#include "cli/job_steps.hpp"
#include "cli/prompts.hpp"
#include "cli/run_view.hpp"
#include "cli/signals.hpp"
#include "cli/single_unit.hpp"
#include "cli/terminal.hpp"
#include "core/otp/vpp_command.hpp"
#include "core/records/junit.hpp"
#include "core/records/line_link.hpp"
#include "core/station/labels.hpp"

namespace epd::cli {
namespace {

/// The job's own panel wins over EPDFLASH_PANEL, and a --panel that names another is a mistake.
Panel panel_for(const JobFile& file, const Arguments& arguments, InputFiles& files, Reply& reply) {
    if (!file.panel) {
        return panel_from(arguments, files, reply);
    }
    Panel panel = load_panel(files, *file.panel, file.top.origin().parent_path());
    reply.chip = panel.chip->name;
    reply.panel = panel.name;
    if (InputFiles other; arguments.has("panel") && arguments.place("panel") == "--panel" &&
                          load_panel(other, *arguments.text("panel")).name != panel.name) {
        throw file.top.error("panel",
                             fmt::format("the job is for panel '{}', and --panel names another", panel.name),
                             "leave out --panel");
    }
    return panel;
}

Job job_for(const JobFile& file, const Arguments& arguments, const Setup& setup, InputFiles& files,
            Reply& reply) {
    Job job = make_job(files, file, [&](const TomlTable& table, bool id_from_job) {
        Step step = step_from_table(table, setup, files, id_from_job, arguments.has("resume"));
        step.dry_run = step.can_burn() && (step.dry_run || arguments.has("dry-run"));
        step.confirmed = step.confirmed || arguments.has("yes");
        return step;
    });
    job.stop_after_failures = arguments.integer("stop-after", 0, 1'000'000).value_or(job.stop_after_failures);
    reply.add({"job", job.name, "Job", job.name});
    reply.add({"job_checksum", job.checksum, "Checksum", job.checksum});
    if (const auto expected = arguments.text("expect-job");
        expected && (expected->size() < 12 || !job.checksum.starts_with(to_lower(*expected)))) {
        throw Error(Outcome::invalid, "wrong-job",
                    fmt::format("the job's checksum is {}, not {}", job.checksum, *expected),
                    "use the released job and its files; --expect-job takes the checksum, or its first 12 "
                    "digits or more");
    }
    return job;
}

RunOrder order_for(const Arguments& arguments, const Job& job, const Setup& setup, std::size_t sockets) {
    arguments.allow_one_of({"unit", "units"});
    arguments.allow_one_of({"unit", "scan"});
    RunOrder order{.units = arguments.integer("units", 1, 100'000'000),
                   .scan = arguments.has("scan"),
                   .label = arguments.text("unit").value_or("")};
    if (arguments.has("unit")) {
        if (sockets > 1) {
            throw invalid("--unit labels one unit, and the fixture has several sockets",
                          "choose one with --socket, or use --scan");
        }
        if (const auto problem = LabelRule(job.label_pattern).check(order.label)) {
            throw invalid(problem->what(), problem->hint());
        }
    } else if (!order.scan && job.ids && job.ids->uses_label()) {
        throw invalid("the job's user ID is made from the unit's label, and there is none",
                      "give --scan or --unit LABEL");
    }
    if (order.units && !setup.fixture().simulated()) {
        setup.require_readback("seeing that the module was changed");
    }
    return order;
}

/// One socket's burn must not put VPP on another that is sensing or unpowered.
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
    print(Stream::err, fmt::format("Each {} gets these burns, unless it already holds them: {}.\nrun "
                                   "--dry-run shows the plan in full.\n",
                                   setup.panel().name, fmt::join(burns, ", ")));
    const Attendant::Consent consent = ask_to_burn(interruption);
    interruption.throw_if_requested();
    if (consent != Attendant::Consent::given) {
        throw not_confirmed(consent);
    }
    for (Step& step : job.steps) {
        step.confirmed = true;
    }
}

/// The ledger, and the line database if there is one. A dry run only looks things up.
class Records {
public:
    Records(const Arguments& arguments, const RunContext& context, const Job& job, bool dry_run)
        : reader_(ledger_from(arguments)) {
        if (dry_run) {
            return;
        }
        ledger_.emplace(ledger_from(arguments));
        if (const auto url = arguments.text("line-db")) {
            LineOptions options{.url = *url, .station = context.station};
            options.block_size = arguments.integer("lease", 1, 1'000'000).value_or(options.block_size);
            line_.emplace(*ledger_, options);
            if (job.ids && job.ids->uses_serial()) {
                line_->prepare(job.ids->request("", {}), context.simulated);
            }
        }
    }

    [[nodiscard]] const LedgerReader& reader() const { return ledger_ ? *ledger_ : reader_; }
    [[nodiscard]] std::unique_ptr<LedgerEntry> begin(const Attempt& attempt) {
        return ledger_ ? ledger_->begin(attempt) : reader_.rehearse(attempt.context);
    }

    void report_line(Reply& reply, bool at_end) {
        if (!line_) {
            return;
        }
        const LineStatus status = at_end ? line_->flush() : line_->status();
        for (const std::string& warning : status.warnings) {
            reply.warn(warning);
        }
        if (status.problem) {
            reply.warn(fmt::format("{}; the records wait in the ledger for 'epdflash sync'",
                                   status.problem->what()));
        }
        reply.result()["pending_uploads"] = status.pending;
    }

private:
    LedgerReader reader_;
    std::optional<Ledger> ledger_;
    std::optional<LineLink> line_;
};

void write_junit(const Path& path, const RunResults& results, std::optional<Error>& error) {
    try {
        write_file(path, junit_xml(results.attempts()));
    } catch (const Error& failure) {
        if (!error || worse(error->outcome(), Outcome::station_error) != error->outcome()) {
            error = Error(Outcome::station_error, "output", failure.what(),
                          "'epdflash report --junit' writes it from the ledger");
        }
    }
}

void run_job_file(const Arguments& arguments, Reply& reply) {
    InputFiles files;
    reply.result()["units"] = Json::array();
    Fixture fixture = fixture_from(arguments, reply);
    const JobFile file = read_job_file(files, *arguments.path("job"));
    const Setup setup(panel_for(file, arguments, files, reply), std::move(fixture));
    const std::vector<Socket> sockets = sockets_from(arguments, setup.fixture());
    Job job = job_for(file, arguments, setup, files, reply);
    const RunOrder order = order_for(arguments, job, setup, sockets.size());
    if (job.burns()) {
        require_vpp_for_each(setup, sockets.size());
    }
    const auto junit = arguments.path("junit");
    if (junit) {
        check_writable(*junit);
    }
    const Jig jig(arguments, setup, sockets, reply);

    reply.with_verdict = true;
    const Interruption& interruption = catch_signals();
    confirm_job(job, setup, interruption);
    RunContext context = context_from(arguments, setup, job.name);
    context.job_checksum = job.checksum;
    // A unit that skipped a burn must not be on record as having passed the job.
    const bool dry_run = arguments.has("dry-run") || std::ranges::any_of(job.steps, &Step::dry_run);
    if (dry_run && job.burns()) {
        throw invalid("some of the job's burns are dry runs and some are not",
                      "remove dry_run from the steps, and use run --dry-run");
    }
    Records records(arguments, context, job, dry_run);
    records.report_line(reply, false);
    warn_of_units_in_doubt(records.reader(), reply);

    RunResults results(reply, junit.has_value());
    std::optional<Error> early_end;
    {
        RunView view(sockets, is_screen(Stream::err) && setup.fixture().vpp != VppMode::manual, results,
                     reply, interruption);
        early_end = run_job({setup, sockets, [&](const Socket& socket) { return jig.open(socket); }, context,
                             records.reader(), [&](const Attempt& attempt) { return records.begin(attempt); },
                             interruption, view},
                            job, order);
    }
    std::optional<Error> error = results.finish(early_end);
    reply.add({"dry_run", dry_run, dry_run ? "Dry run" : "", "nothing was burned or recorded"});
    if (junit) {
        write_junit(*junit, results, error);
    }
    records.report_line(reply, true);
    if (error) {
        throw Error(*error);
    }
}

}  // namespace

Command run_command() {
    return {
        .name = "run",
        .summary = "Run a job on every socket at once, and record each unit",
        .examples = {"--fixture ft232h run job.toml --dry-run",
                     "--fixture ft232h run job.toml --yes --junit units.xml",
                     "--fixture ft232h run job.toml --scan --units 50 --work-order WO-1042"},
        .options =
            {
                {"job", "JOB", "a job file", Option::Kind::argument},
                {"unit", "LABEL", "the label of the one unit"},
                {"units", "N", "do N units, waiting for each module to be removed and the next inserted"},
                {"scan", "", "read a label for each unit from standard input, taking the sockets in turn"},
                {"junit", "FILE", "also write the results as JUnit XML"},
                {"expect-job", "CHECKSUM", "refuse a job with any other checksum"},
                {"stop-after", "N",
                 "stop after N failures in a row at one socket; 0 for never (default: the job's, or 3)"},
                {"dry-run", "", "read each module and print its plan; VPP never goes on"},
                {"yes", "", "burn without asking"},
                {"resume", "", "these units' burns were cut short: finish them"},
                {"lease", "N", "serials to lease from the line database at a time (default: 100)"},
            },
        .run = run_job_file};
}

}  // namespace epd::cli
