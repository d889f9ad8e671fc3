#include "core/station/socket_worker.hpp"

#include <limits>
#include <utility>

#include <fmt/core.h>

#include "core/records/verdicts.hpp"
#include "core/station/admission.hpp"

namespace epd {
namespace {

/// With --scan alone, how long a label waits at an empty socket before its unit is recorded as not answering.
constexpr Duration time_to_insert = 10s;

bool was_refused_without_verdict(const Attempt& attempt) {
    return attempt.error && is_refused_without_verdict(attempt.outcome(), attempt.error->cause());
}

bool label_was_at_fault(const Attempt& attempt) {
    return attempt.outcome() == Outcome::refused &&
           info_of(attempt.error->cause()).refuses == Refuses::presentation;
}

Lamp lamp_for(const Attempt& attempt, bool dry_run) {
    // A unit that missed its label or its upload must not go out with the good ones.
    if (attempt.error || !attempt.after_unit_problem.empty()) {
        return Lamp::fail;
    }
    return dry_run ? Lamp::none : Lamp::pass;
}

}  // namespace

SocketWorker::SocketWorker(const RunEnvironment& environment, const Job& job, const RunOptions& options,
                           Dispatcher& dispatcher, LabelFeed& feed, AnswerDesk& desk, std::size_t index)
    : environment_(environment),
      job_(job),
      options_(options),
      dispatcher_(dispatcher),
      feed_(feed),
      desk_(desk),
      index_(index),
      adapter_(environment, options, index) {}

void SocketWorker::work() {
    try {
        adapter_.open();
        for (std::size_t done = 0; done < quota() && next_unit(done == 0); ++done) {
        }
        adapter_.tend([&] { adapter_.handler().finish(); });
    } catch (const std::exception& exception) {
        dispatcher_.stop(to_error(exception));
    }
    if (number_) {
        dispatcher_.finish(*number_, false);
    }
    adapter_.close();
    if (environment_.interruption.requested()) {
        dispatcher_.stop(std::nullopt);
    }
    feed_.close(index_);
    environment_.tell(event::SocketClosed{index_});
}

SocketContext SocketWorker::place() const {
    return {environment_.setup, socket(), adapter_.bus(), environment_.observer.console(index_),
            environment_.interruption};
}

bool SocketWorker::cancelled() const {
    return environment_.interruption.requested() || !dispatcher_.wants_more();
}

std::size_t SocketWorker::quota() const {
    // An operator may use the sockets as they like. Simulated ones share evenly, so that a run repeats.
    if (options_.units && !options_.good && !options_.scan && environment_.context.simulated) {
        return (*options_.units + environment_.sockets.size() - 1 - index_) / environment_.sockets.size();
    }
    return options_.is_batch() ? std::numeric_limits<std::size_t>::max() : 1;
}

bool SocketWorker::reopen() {
    if (!adapter_.reopen()) {
        return false;
    }
    watch_.forget_sight();
    has_just_looked_ = false;
    feed_.mark_down(index_, false);
    return true;
}

bool SocketWorker::outlast_outage() {
    feed_.mark_down(index_, true);
    SteadyClock clock;
    const Duration deadline = clock.now() + SocketAdapter::time_to_return;
    while (feed_.all_are_down()) {
        const bool is_over = options_.scan ? feed_.has_ended(index_) : cancelled();
        if (!adapter_.is_lost() || is_over || clock.now() > deadline) {
            dispatcher_.stop(adapter_.is_lost() && !is_over ? adapter_.trouble() : std::nullopt);
            return false;
        }
        clock.sleep(250ms);
        if (reopen()) {
            return true;
        }
    }
    // The labels must keep moving for the others, so a scanning socket looks again when it is dealt one.
    while (!options_.scan && adapter_.is_lost() && !cancelled() && !reopen()) {
        dispatcher_.await_end();
    }
    return options_.scan || !adapter_.trouble();
}

bool SocketWorker::can_watch() const {
    return !adapter_.trouble() && !environment_.context.simulated && environment_.setup.readable();
}

void SocketWorker::look() {
    adapter_.tend([&] {
        if (std::exchange(has_just_looked_, true)) {
            adapter_.bus().clock().sleep(50ms);
        } else {
            watch_.forget_sight();
        }
        watch_.look(place());
    });
}

void SocketWorker::show_wait(const std::string& label) {
    using Awaited = event::Waiting::For;
    const bool is_ready = watch_.sight() == SocketWatch::Sight::next_module || (may_rescan_ && label.empty());
    const Awaited what = is_ready                 ? Awaited::label
                         : watch_.may_hold_last() ? Awaited::removal
                                                  : Awaited::insertion;
    // The last module's verdict must not shine on the next.
    if (what != Awaited::removal && !options_.handler && !may_rescan_) {
        adapter_.tend([&] { adapter_.handler().show(Lamp::none); });
    }
    say_waiting(what, label);
}

void SocketWorker::say_waiting(event::Waiting::For what, const std::string& label) {
    if (std::pair now{what, label}; std::exchange(shown_, now) != now) {
        environment_.tell(event::Waiting{index_, what, label});
    }
}

bool SocketWorker::await_start() {
    if (options_.scan) {
        feed_.open(index_);
    }
    const auto is_over = [&] { return options_.scan ? feed_.has_ended(index_) : cancelled(); };
    if (is_over()) {
        return false;
    }
    bool started = true;
    adapter_.tend([&] {
        say_waiting(event::Waiting::For::start, "");
        // The simulator's handler is always ready.
        started = environment_.context.simulated || adapter_.handler().await_start(is_over);
        if (started) {
            adapter_.handler().show(Lamp::running);
        }
    });
    return started;
}

std::optional<std::size_t> SocketWorker::await_module() {
    while (!cancelled()) {
        if (adapter_.is_lost()) {
            // No module was at stake, so it takes no unit's place.
            if (!outlast_outage() || (options_.handler && !await_start())) {
                break;
            }
        } else if (can_watch() && !options_.handler && watch_.sight() != SocketWatch::Sight::next_module) {
            show_wait("");
            look();
        } else if (const auto number = dispatcher_.take_number()) {
            return number;
        } else {
            dispatcher_.await_room();
            watch_.forget_sight();
        }
    }
    return std::nullopt;
}

bool SocketWorker::can_start(const LabelFeed::Label& label, bool first) const {
    const bool is_retry = !label.problem && watch_.may_hold(label.label);
    return !can_watch() || is_retry || (!options_.is_counted() && (first || label.problem)) ||
           (has_just_looked_ && watch_.sight() == SocketWatch::Sight::next_module);
}

void SocketWorker::idle_without_label(bool first) {
    if (can_watch() && (options_.is_counted() || !first)) {
        show_wait("");
    } else {
        say_waiting(event::Waiting::For::scan, "");
    }
    if (can_watch() && watch_.sight() != SocketWatch::Sight::next_module &&
        (options_.is_counted() || watch_.may_hold_last())) {
        look();
    } else {
        has_just_looked_ = false;
        feed_.await_label(index_);
    }
}

std::optional<std::size_t> SocketWorker::await_label(Attempt& attempt, bool first) {
    feed_.open(index_);
    constexpr Duration never = Duration::max();
    Duration waits_until = never;
    bool has_sought_adapter = false;
    for (int looks = 0; !feed_.has_ended(index_);) {
        const auto label = feed_.label_for(index_);
        if (!label) {
            looks = 0;
            waits_until = never;
            has_sought_adapter = false;
            idle_without_label(first);
        } else if (adapter_.is_lost() && !std::exchange(has_sought_adapter, true)) {
            if (reopen() && options_.handler && !await_start()) {
                break;
            }
        } else if (can_start(*label, first) || adapter_.bus().clock().now() > waits_until) {
            if (const auto number = feed_.start(index_, *label)) {
                attempt.label = label->label;
                attempt.error = label->problem;
                return number;
            }
            dispatcher_.await_room();
        } else {
            // It takes two looks to see anything.
            if (++looks > 2) {
                feed_.stall(index_);
                show_wait(label->label);
            }
            if (can_watch() && waits_until == never && (options_.handler || !options_.is_counted()) &&
                !watch_.may_hold_last()) {
                waits_until = adapter_.bus().clock().now() + time_to_insert;
            }
            look();
        }
    }
    return std::nullopt;
}

std::optional<std::size_t> SocketWorker::await_turn() {
    // A single round is numbered in the order of the sockets.
    dispatcher_.await_number(index_);
    return cancelled() ? std::nullopt : dispatcher_.take_number();
}

bool SocketWorker::next_unit(bool first) {
    Attempt attempt{.context = environment_.context, .socket = socket().name, .label = options_.label};
    if (options_.handler && !await_start()) {
        return false;
    }
    number_ = options_.scan         ? await_label(attempt, first)
              : options_.is_batch() ? await_module()
                                    : await_turn();
    if (!number_) {
        return false;
    }
    adapter_.tend([&] { adapter_.handler().show(Lamp::running); });
    // Only now that there is a next unit, so that the last one stays in the simulator's state folder.
    if (!first && environment_.context.simulated) {
        adapter_.tend([&] { adapter_.bus().load_next_module(); });
    }
    const bool holds_label = options_.scan && !attempt.error;
    const bool was_down = adapter_.trouble().has_value();
    environment_.tell(event::UnitStarted{index_, *number_, attempt});
    const std::unique_ptr<LedgerEntry> entry = process(attempt);
    if (holds_label && attempt.error) {
        feed_.release(attempt.label);
    }
    // A module that was turned away for its label may be given its own without leaving the socket.
    may_rescan_ = !options_.is_counted() && label_was_at_fault(attempt);
    if (was_down && options_.scan) {
        // Nothing shows whether the module of this label went in, so it must not get the next.
        watch_.lose_track();
    } else if (!was_down && !may_rescan_) {
        watch_.worked_on(attempt, job_.burns());
    }
    watch_.forget_sight();
    has_just_looked_ = false;
    shown_.reset();
    environment_.tell(event::UnitFinished{index_, *number_, attempt});
    if (entry && environment_.after_unit) {
        run_after_unit(attempt, *entry);
    }
    stop_if_pointless(attempt, was_down);
    dispatcher_.finish(*std::exchange(number_, std::nullopt), !attempt.error);
    if (options_.scan) {
        feed_.wake();
    }
    adapter_.check_fitness(attempt);
    adapter_.tend([&] { adapter_.handler().show(lamp_for(attempt, options_.dry_run)); });
    return !adapter_.trouble() || outlast_outage();
}

std::unique_ptr<LedgerEntry> SocketWorker::process(Attempt& attempt) {
    attempt.started = std::chrono::system_clock::now();
    attempt.finished = attempt.started;
    try {
        std::unique_ptr<LedgerEntry> entry = environment_.begin_record(attempt);
        if (adapter_.trouble()) {
            adapter_.refuse_unit(attempt);
        } else if (!attempt.error) {
            // By the socket's clock, so that a simulated unit shows the time that it modelled.
            const Duration start = adapter_.bus().clock().now();
            Admission(environment_.ledger, *entry, place(), attempt)
                .run_job(job_, {.ask =
                                    [&](const Question& question) {
                                        return desk_.ask(index_, *number_, question, [&] { feed_.wake(); });
                                    },
                                .step_ended =
                                    [&](const StepResult& step) {
                                        environment_.tell(event::StepFinished{index_, *number_, step});
                                    }});
            attempt.finished += adapter_.bus().clock().now() - start;
        }
        // Like the rest of the record, this must be true if the process dies now.
        Attempt recorded = attempt;
        recorded.after_unit_problem = environment_.after_unit ? "after_unit has not been seen to end" : "";
        entry->finish(recorded);
        return entry;
    } catch (const std::exception& exception) {
        add_error(attempt, to_error(exception));
    }
    return nullptr;
}

void SocketWorker::run_after_unit(Attempt& attempt, LedgerEntry& entry) {
    attempt.after_unit_problem = environment_.after_unit(index_, attempt);
    if (!attempt.after_unit_problem.empty()) {
        dispatcher_.stop(
            Error(Outcome::station_error, Cause::after_unit,
                  fmt::format("after unit {} in socket {}, {}", *number_ + 1, socket().name,
                              attempt.after_unit_problem),
                  "the unit's verdict stands: do by hand what the program should have done, and mend it"));
    }
    try {
        entry.amend(attempt);
    } catch (const Error& error) {
        dispatcher_.stop(error);
    }
}

void SocketWorker::stop_if_pointless(const Attempt& attempt, bool was_down) {
    if (!was_down) {
        failures_in_a_row_ = attempt.error ? failures_in_a_row_ + 1 : 0;
    }
    if (!attempt.error || !options_.is_batch()) {
        return;
    }
    if (info_of(attempt.error->cause()).stops == Stops::run) {
        // No other module and no other socket would fare better.
        dispatcher_.stop(attempt.error);
    } else if (!was_down && failures_in_a_row_ == job_.stop_after_failures) {
        dispatcher_.stop(
            Error(attempt.outcome(), Cause::failures_in_a_row,
                  fmt::format("{} in socket {}",
                              failures_in_a_row_ == 1
                                  ? "a unit did not pass"
                                  : fmt::format("{} units in a row did not pass", failures_in_a_row_),
                              socket().name),
                  was_refused_without_verdict(attempt)
                      ? "check the labels, and that the right modules are being put in"
                      : "the jig is the likely cause: check it with 'epdflash doctor' and a good module"));
    }
}

}  // namespace epd
