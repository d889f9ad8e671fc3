#include "core/station/socket_worker.hpp"

#include <limits>

#include <fmt/core.h>

#include "core/station/job_services.hpp"
#include "core/station/presence.hpp"

namespace epd {

SocketWorker::SocketWorker(const Gang& gang, const Job& job, const RunOrder& order, Dispatcher& dispatcher,
                           std::size_t index)
    : gang_(gang), job_(job), order_(order), dispatcher_(dispatcher), index_(index), rule_(job.labels) {}

void SocketWorker::work() {
    try {
        open();
        for (std::size_t done = 0; done < quota() && next_unit(done == 0); ++done) {
        }
    } catch (const std::exception& exception) {
        dispatcher_.stop(to_error(exception));
    }
    bus_.reset();
    dispatcher_.close(index_);
    gang_.observer.closed(index_);
}

Workplace SocketWorker::place() const {
    return {gang_.setup, socket(), *bus_, gang_.observer.attendant(index_), gang_.interruption};
}

bool SocketWorker::cancelled() const {
    return gang_.interruption.requested() || !dispatcher_.wants_more();
}

std::size_t SocketWorker::quota() const {
    // An operator may use the sockets as they like. Simulated ones share evenly, so that a run repeats.
    if (order_.units && gang_.context.simulated) {
        return (*order_.units + gang_.sockets.size() - 1 - index_) / gang_.sockets.size();
    }
    return order_.is_batch() ? std::numeric_limits<std::size_t>::max() : 1;
}

void SocketWorker::tend(const std::function<void()>& action) {
    try {
        if (!out_of_order_) {
            action();
        }
    } catch (const Error& error) {
        out_of_order_ = error;
    }
}

void SocketWorker::open() {
    tend([&] { bus_ = gang_.open(socket()); });
}

void SocketWorker::await_presence(bool wanted) {
    tend([&] {
        if (!cancelled()) {
            gang_.observer.awaiting(index_,
                                    wanted ? RunObserver::Awaited::insertion : RunObserver::Awaited::removal);
            await_module(place(), wanted, [&] { return cancelled(); });
        }
    });
}

bool SocketWorker::scan_label(Attempt& attempt) {
    const auto read_scan = [&] {
        gang_.observer.awaiting(index_, RunObserver::Awaited::label);
        return gang_.observer.read_scan(rule_.scan_ends(), [&] { return cancelled(); });
    };
    while (const auto scan = read_scan()) {
        const auto [label, problem] = rule_.read(*scan);
        attempt.label = label;
        attempt.error = problem;
        if (!attempt.error && !dispatcher_.claim_label(label)) {
            attempt.error =
                Error(Outcome::refused, "duplicate-label",
                      fmt::format("label '{}' is a duplicate: it was already scanned in this run", label),
                      "scan the next unit; if two carry this label, set both aside");
        }
        // With nobody to scan another, a bad label refuses its unit, which keeps the labels that follow in
        // step with their sockets.
        if (!attempt.error || !gang_.observer.rescan(*attempt.error)) {
            return true;
        }
    }
    dispatcher_.stop(std::nullopt);
    return false;
}

bool SocketWorker::next_unit(bool first) {
    if (order_.units && !gang_.context.simulated) {
        if (!first) {
            await_presence(false);
        }
        await_presence(true);
        if (order_.scan && !cancelled()) {
            gang_.observer.awaiting(index_, RunObserver::Awaited::turn);
        }
    }
    Attempt attempt{.context = gang_.context, .socket = socket().name, .label = order_.label};
    // Taking turns also numbers a single round in the order of the sockets.
    if (order_.scan || !order_.units) {
        dispatcher_.await_turn(index_);
    }
    if (cancelled() || (order_.scan && !scan_label(attempt))) {
        return false;
    }
    const auto number = dispatcher_.take_number();
    dispatcher_.pass_turn(index_);
    if (!number) {
        return false;
    }
    // Only now that there is a next unit, so that the last one stays in the simulator's state folder.
    if (!first && gang_.context.simulated) {
        tend([&] { bus_->load_next_module(); });
    }
    const bool holds_label = order_.scan && !attempt.error;
    gang_.observer.started(index_, attempt.label);
    process(attempt);
    if (holds_label && attempt.error) {
        dispatcher_.release_label(attempt.label);
    }
    gang_.observer.finished(index_, *number, attempt);
    stop_if_pointless(attempt);
    return fit_for_more(attempt);
}

void SocketWorker::process(Attempt& attempt) {
    attempt.started = std::chrono::system_clock::now();
    attempt.finished = attempt.started;
    try {
        const std::unique_ptr<LedgerEntry> entry = gang_.begin_record(attempt);
        if (out_of_order_) {
            attempt.error = out_of_order_;
        } else if (!attempt.error) {
            // By the socket's clock, so that a simulated unit shows the time that it modelled.
            const Duration start = bus_->clock().now();
            run_unit(place(), job_.steps,
                     job_services(job_, gang_.ledger, *entry, place().attendant, attempt), attempt);
            attempt.finished += bus_->clock().now() - start;
        }
        entry->finish(attempt);
    } catch (const std::exception& exception) {
        add_error(attempt, to_error(exception));
    }
}

void SocketWorker::stop_if_pointless(const Attempt& attempt) {
    failures_in_a_row_ = attempt.error ? failures_in_a_row_ + 1 : 0;
    if (!attempt.error || !order_.is_batch()) {
        return;
    }
    const std::string& cause = attempt.error->cause();
    if (cause == "ledger" || cause == "serials-used-up" || cause == "no-lease" || cause == "clock") {
        // No other module and no other socket would fare better.
        dispatcher_.stop(attempt.error);
    } else if (failures_in_a_row_ == job_.stop_after_failures) {
        dispatcher_.stop(
            Error(attempt.outcome(), "failures-in-a-row",
                  fmt::format("{} in socket {}",
                              failures_in_a_row_ == 1
                                  ? "a unit did not pass"
                                  : fmt::format("{} units in a row did not pass", failures_in_a_row_),
                              socket().name),
                  "the jig is the likely cause: check it with 'epdflash doctor' and a good module"));
    }
}

bool SocketWorker::fit_for_more(const Attempt& attempt) {
    // Only an adapter that still answers, with VPP known to be off, gets another module.
    if (attempt.outcome() == Outcome::station_error || attempt.outcome() == Outcome::unverified) {
        if (attempt.error->cause().starts_with("vpp-")) {
            return false;
        }
        tend([&] { bus_->sync(); });
    }
    return !out_of_order_;
}

}  // namespace epd
