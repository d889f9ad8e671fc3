#include "core/station/gang.hpp"

#include <algorithm>
#include <limits>
#include <thread>

#include <fmt/core.h>

#include "core/station/dispatcher.hpp"
#include "core/station/labels.hpp"

namespace epd {
namespace {

using Awaited = RunObserver::Awaited;

/// One socket's share of a run.
class Worker {
public:
    Worker(const Gang& gang, const Job& job, const RunOrder& order, Dispatcher& dispatcher, std::size_t index)
        : gang_(gang),
          job_(job),
          order_(order),
          dispatcher_(dispatcher),
          index_(index),
          rule_(job.label_pattern) {}

    void work() {
        try {
            open();
            for (std::size_t done = 0; done < quota() && next_unit(done); ++done) {
            }
        } catch (const std::exception& exception) {
            dispatcher_.stop(to_error(exception));
        }
        bus_.reset();
        dispatcher_.close(index_);
        gang_.observer.closed(index_);
    }

private:
    [[nodiscard]] const Socket& socket() const { return gang_.sockets[index_]; }
    [[nodiscard]] bool cancelled() const {
        return gang_.interruption.requested() || !dispatcher_.wants_more();
    }
    [[nodiscard]] Workplace place() const {
        return {gang_.setup, socket(), *bus_, gang_.observer.attendant(index_), gang_.interruption};
    }

    /// An operator may use the sockets as they like. Simulated ones share evenly, so that a run repeats.
    [[nodiscard]] std::size_t quota() const {
        if (order_.units && gang_.context.simulated) {
            return (*order_.units + gang_.sockets.size() - 1 - index_) / gang_.sockets.size();
        }
        return order_.units || order_.scan ? std::numeric_limits<std::size_t>::max() : 1;
    }

    void open() {
        try {
            bus_ = gang_.open(socket());
        } catch (const Error& error) {
            out_of_order_ = error;
        }
    }

    /// Twice in a row, since a contact may bounce. Returns early if the run ends.
    void await_presence(bool wanted) {
        gang_.observer.awaiting(index_, wanted ? Awaited::insertion : Awaited::removal);
        for (int seen = 0; !cancelled();) {
            seen = module_present(place()) == wanted ? seen + 1 : 0;
            if (seen == 2) {
                return;
            }
            bus_->clock().sleep(std::chrono::milliseconds(50));
        }
    }

    void change_module(std::size_t done) {
        if (out_of_order_ || (gang_.context.simulated && done == 0) || cancelled()) {
            return;
        }
        try {
            if ((done == 0 || !bus_->load_next_module()) && order_.units) {
                if (done > 0) {
                    await_presence(false);
                }
                await_presence(true);
            }
        } catch (const Error& error) {
            out_of_order_ = error;
        }
    }

    /// False if the input has ended. A label that will not do, with nobody to scan another, refuses its unit,
    /// which keeps the labels that follow in step with their sockets.
    bool scan_label(Attempt& attempt) {
        const auto read_label = [&] {
            gang_.observer.awaiting(index_, Awaited::label);
            return gang_.observer.read_label([&] { return cancelled(); });
        };
        while (const auto label = read_label()) {
            attempt.label = *label;
            attempt.error = rule_.check(*label);
            if (!attempt.error && !dispatcher_.claim_label(*label)) {
                attempt.error = Error(
                    Outcome::refused, "duplicate-label",
                    fmt::format("label '{}' is a duplicate: it was already scanned in this run", *label),
                    "scan the next unit; if two carry this label, set both aside");
            }
            if (!attempt.error || !gang_.observer.rescan(*attempt.error)) {
                return true;
            }
        }
        dispatcher_.stop(std::nullopt);
        return false;
    }

    /// Returns whether this socket goes on.
    bool next_unit(std::size_t done) {
        change_module(done);
        Attempt attempt{.context = gang_.context, .socket = socket().name, .label = order_.label};
        // Taking turns also numbers a single round in the order of the sockets.
        const bool in_turn = order_.scan || !order_.units;
        if (in_turn) {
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
        const bool holds_label = order_.scan && !attempt.error;
        gang_.observer.started(index_, attempt.label);
        process(attempt);
        if (holds_label && attempt.error) {
            dispatcher_.release_label(attempt.label);
        }
        gang_.observer.finished(index_, *number, attempt);
        return may_go_on(attempt);
    }

    void process(Attempt& attempt) {
        attempt.started = std::chrono::system_clock::now();
        const Duration start = bus_ ? bus_->clock().now() : Duration{};
        const auto stamp = [&] {
            // By the socket's clock, so that a simulated unit shows the time that it modelled.
            attempt.finished = attempt.started + (bus_ ? bus_->clock().now() - start : Duration{});
        };
        try {
            stamp();
            const std::unique_ptr<LedgerEntry> entry = gang_.begin_record(attempt);
            if (out_of_order_) {
                attempt.error = out_of_order_;
            } else if (!attempt.error) {
                run_unit(place(), job_.steps, services(*entry, attempt), attempt);
            }
            stamp();
            entry->finish(attempt);
        } catch (const std::exception& exception) {
            add_error(attempt, to_error(exception));
        }
    }

    UnitServices services(LedgerEntry& entry, Attempt& attempt) const {
        UnitServices services{.journal = &entry};
        services.assign_id = [&, id = Bytes{}, carried = Bytes{}](const History& history) mutable {
            if (id.empty() || carried != history.unit_id) {
                id = job_.ids->assign(history, gang_.ledger, entry, attempt);
                carried = history.unit_id;
            }
            return id;
        };
        // A finished unit may be run again, but then there is nothing to burn.
        services.before_burning = [&] {
            if (attempt.label.empty()) {
                return;
            }
            for (const PastAttempt& past :
                 gang_.ledger.label_history(attempt.label, attempt.context.simulated)) {
                if (past.outcome == Outcome::pass && past.job_name == job_.name) {
                    throw Error(Outcome::refused, "duplicate-label",
                                fmt::format("label '{}' is a duplicate: a unit with it passed this job at {}",
                                            attempt.label, past.time),
                                "set the unit aside and check its label");
                }
            }
        };
        return services;
    }

    bool may_go_on(const Attempt& attempt) {
        failures_in_a_row_ = attempt.error ? failures_in_a_row_ + 1 : 0;
        if (failures_in_a_row_ > 0 && failures_in_a_row_ == job_.stop_after_failures &&
            (order_.scan || order_.units)) {
            dispatcher_.stop(Error(
                attempt.outcome(), "failures-in-a-row",
                fmt::format("{} units in a row did not pass in socket {}", failures_in_a_row_, socket().name),
                "the jig is the likely cause: check it with 'epdflash doctor' and a good module"));
        }
        if (out_of_order_ || attempt.outcome() == Outcome::station_error ||
            attempt.outcome() == Outcome::unverified) {
            // Only an adapter that still answers, with VPP known to be off, gets another module.
            try {
                if (out_of_order_ || attempt.error->cause().starts_with("vpp-")) {
                    return false;
                }
                bus_->sync();
            } catch (const Error&) {
                return false;
            }
        }
        return true;
    }

    const Gang& gang_;
    const Job& job_;
    const RunOrder& order_;
    Dispatcher& dispatcher_;
    std::size_t index_;
    LabelRule rule_;
    std::unique_ptr<Bus> bus_;
    /// Why the adapter cannot be used. It is reported as this socket's last unit.
    std::optional<Error> out_of_order_;
    int failures_in_a_row_ = 0;
};

}  // namespace

std::optional<Error> run_job(const Gang& gang, const Job& job, const RunOrder& order) {
    Dispatcher dispatcher(gang.sockets.size(), order.units);
    {
        // Made before the threads start, since std::regex fills a cache of the locale without a lock.
        std::vector<std::unique_ptr<Worker>> workers;
        for (std::size_t i = 0; i < gang.sockets.size(); ++i) {
            workers.push_back(std::make_unique<Worker>(gang, job, order, dispatcher, i));
        }
        std::vector<std::jthread> threads;
        threads.reserve(workers.size());
        for (const auto& worker : workers) {
            threads.emplace_back([&worker] { worker->work(); });
        }
    }
    if (auto reason = dispatcher.stop_reason()) {
        return reason;
    }
    const std::size_t wanted = order.units.value_or(order.scan ? 1 : gang.sockets.size());
    if (dispatcher.started() < wanted || (order.scan && !order.units && gang.interruption.requested())) {
        return Error(Outcome::aborted, "interrupted",
                     fmt::format("the run ended after {} units", dispatcher.started()),
                     "run it again for the rest");
    }
    return std::nullopt;
}

}  // namespace epd
