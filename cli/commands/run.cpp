// `run`, which takes a job through every socket. Its options and its parts are in cli/run.

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "cli/commands/all.hpp"
#include "cli/jig.hpp"
#include "cli/junit_file.hpp"
#include "cli/outputs.hpp"
#include "cli/run/checks.hpp"
#include "cli/run/command.hpp"
#include "cli/run/event_log.hpp"
#include "cli/run/records.hpp"
#include "cli/run/unit_json.hpp"
#include "cli/run/view.hpp"
#include "cli/single_unit.hpp"
#include "cli/terminal/keyboard.hpp"
#include "cli/terminal/terminal.hpp"
#include "core/otp/vpp_command.hpp"
#include "core/system/signals.hpp"
#include "core/text/timestamps.hpp"

namespace epd::cli {
namespace {

void finish_junit(const JunitFile& junit, const std::optional<Error>& early_end, Reply& reply,
                  std::optional<Error>& error) {
    try {
        junit.finish(early_end);
        reply.has_written_junit = true;
    } catch (const Error& failure) {
        const bool was_interrupted = failure.outcome() == Outcome::aborted;
        const Error unwritten(was_interrupted ? Outcome::aborted : Outcome::station_error,
                              was_interrupted ? failure.cause() : Cause::output, failure.what(),
                              "'epdflash report --junit' writes it from the ledger");
        if (!error || worse(error->outcome(), unwritten.outcome()) != error->outcome()) {
            error = unwritten;
        } else {
            reply.warn(fmt::format("{}; {}", unwritten.what(), unwritten.hint()));
        }
    }
}

/// One unit at a time, since a printer is shared.
auto after_unit_hook(const JobProgram& program, RunObserver& observer) {
    return [&program, &observer, turn = std::make_shared<std::mutex>()](std::size_t socket,
                                                                        const Attempt& attempt) {
        const std::scoped_lock lock(*turn);
        ProgramCall call = program.call_for(attempt);
        call.input = dump(unit_json(attempt)) + "\n";
        const ProgramEnd end = program.run(call);
        if (!end.messages.empty()) {
            observer.console(socket).relay(end.messages);
        }
        return end.problem.empty() ? "" : fmt::format("after_unit '{}' {}", program.text(), end.problem);
    };
}

void run_job_file(const RunCommand& command, const GlobalOptions& globals, Reply& reply) {
    if (command.scan.given()) {
        Keyboard::instance().claim();
    }
    reply.yield_output_to(command.events);
    InputFiles files = reply.input_files();
    reply.result()["units"] = Json::array();
    Fixture fixture = fixture_from(globals, reply);
    const JobFile file = read_job_file(files, *command.job_file.get());
    const Setup setup(panel_for(file, globals, files, reply), std::move(fixture));
    const std::vector<Socket> sockets = sockets_from(globals, setup.fixture());
    Job job = job_for(file, command, globals, setup, files, reply);
    const RunOptions options = run_options_for(command, job, setup, sockets.size());
    const bool dry_run = options.dry_run;
    if (dry_run) {
        job.skip_external_steps();
    }
    if (job.burns()) {
        require_vpp_for_each(setup, sockets.size());
        for (const Socket& socket : sockets) {
            check_vpp_can_go_on(setup.fixture(), socket);
        }
    }
    check_step_outputs(job, sockets.size() > 1 || options.is_batch());
    check_outputs(job.steps, reply);
    const Jig jig(globals, setup, sockets, reply);

    reply.with_verdict = true;
    reply.dry_run = dry_run;
    const Interruption& interruption = catch_signals();
    confirm_job(job, setup, interruption);
    RunContext context = context_from(globals, setup, job.name);
    context.job_checksum = job.checksum;
    RunRecords records(command, globals, context, job, reply);
    if (job.ids) {
        job.ids->check_clock(std::chrono::system_clock::now(), from_iso8601(release_date()),
                             records.reader().last_record_time());
    }
    records.report_line(reply, false);
    warn_of_units_in_doubt(records.reader(), reply);

    std::optional<JunitFile> junit;
    if (const auto path = command.junit.get()) {
        junit.emplace(*path, dry_run);
    }
    std::optional<EventLog> log;
    if (const auto events = command.events.get()) {
        log.emplace(*events, sockets, dry_run);
    }
    RunResults results(reply, junit ? &*junit : nullptr);
    std::optional<Error> early_end;
    {
        RunView view(sockets, is_screen(Stream::err) && setup.fixture().vpp != VppMode::manual, results,
                     reply, interruption);
        RunEnvironment environment{setup,
                                   sockets,
                                   [&](const Socket& socket) { return jig.open(socket); },
                                   context,
                                   records.reader(),
                                   [&](const Attempt& attempt) { return records.begin(attempt); },
                                   interruption,
                                   view};
        if (log) {
            environment.listeners.push_back(&*log);
        }
        if (job.after_unit) {
            environment.after_unit = after_unit_hook(*job.after_unit, view);
        }
        early_end = run_job(environment, job, options);
    }
    std::optional<Error> error = results.finish(early_end);
    reply.add({"dry_run", dry_run, dry_run ? "Dry run" : "", "nothing was burned or recorded"});
    if (junit) {
        finish_junit(*junit, early_end, reply, error);
    }
    if (log) {
        log->hear(event::RunFinished{error});
        if (const std::size_t dropped = log->close(); dropped > 0) {
            reply.warn(fmt::format("{} events did not reach {}; 'epdflash report --jsonl' has every unit",
                                   dropped, *command.events.text()));
        }
    }
    records.report_line(reply, true);
    if (error) {
        throw Error(*error);
    }
}

}  // namespace

void RunCommand::run(const GlobalOptions& globals, Reply& reply) const {
    run_job_file(*this, globals, reply);
}

std::unique_ptr<Command> run_command() {
    return std::make_unique<RunCommand>();
}

}  // namespace epd::cli
