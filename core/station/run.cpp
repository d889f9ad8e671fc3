#include "core/station/run.hpp"

#include <set>
#include <thread>

#include <fmt/core.h>

#include "core/station/socket_worker.hpp"

namespace epd {
namespace {

/// Decided once, since one socket may settle its burn before another has looked.
ResumeScope resume_scope_of(const RunEnvironment& environment) {
    if (environment.sockets.size() == 1) {
        return ResumeScope::one_socket;
    }
    std::set<std::string> sockets;
    for (const UnitInDoubt& unit : environment.ledger.units_in_doubt(environment.context.simulated)) {
        sockets.insert(unit.socket);
    }
    return sockets.size() > 1 ? ResumeScope::gang_in_doubt : ResumeScope::gang;
}

}  // namespace

void RunEnvironment::tell(const Event& event) const {
    for (Listener* listener : listeners) {
        listener->hear(event);
    }
    observer.hear(event);
}

std::optional<Error> run_job(RunEnvironment environment, const Job& job, const RunOptions& options) {
    environment.context.resumes = options.resume;
    if (options.resume) {
        environment.context.resume_scope = resume_scope_of(environment);
    }
    if (options.scan && !environment.context.simulated && !environment.setup.readable()) {
        environment.observer.warn(
            "this fixture cannot read from the module, so nothing shows whether it was changed between two "
            "labels");
    }
    environment.tell(event::RunStarted{environment.context});
    Dispatcher dispatcher(options.units, options.good);
    AnswerDesk desk(environment, job.questions(), dispatcher);
    LabelFeed feed(environment, job.labels, options, dispatcher, desk);
    {
        std::vector<std::jthread> threads;
        threads.reserve(environment.sockets.size());
        for (std::size_t i = 0; i < environment.sockets.size(); ++i) {
            threads.emplace_back(
                [&, i] { SocketWorker(environment, job, options, dispatcher, feed, desk, i).work(); });
        }
        if (options.scan || desk.is_open()) {
            feed.read_scans();
        }
    }
    feed.report_unused();
    desk.report_unused();
    if (auto reason = dispatcher.stop_reason()) {
        return reason;
    }
    if (options.good && dispatcher.passed() < *options.good) {
        return Error(
            Outcome::aborted, Cause::interrupted,
            fmt::format("the run ended with {} of {} good units", dispatcher.passed(), *options.good),
            "run it again for the rest");
    }
    const std::size_t wanted =
        options.good ? 0 : options.units.value_or(options.is_batch() ? 1 : environment.sockets.size());
    if (dispatcher.started() < wanted ||
        (options.is_batch() && !options.is_counted() && environment.interruption.requested())) {
        return Error(Outcome::aborted, Cause::interrupted,
                     fmt::format("the run ended after {} unit{}", dispatcher.started(),
                                 dispatcher.started() == 1 ? "" : "s"),
                     "run it again for the rest");
    }
    return std::nullopt;
}

}  // namespace epd
