#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/station/job.hpp"
#include "core/station/observer.hpp"

// A job over every socket of a jig at once, a thread a socket.

namespace epd {

struct RunOptions {
    /// How many units, waiting for each module to be changed. With neither this nor `scan`, one a socket.
    std::optional<std::size_t> units;
    /// Read a label for each unit, taking the sockets in turn, until the input ends.
    bool scan = false;
    /// For a run of one unit.
    std::string label;
    /// The burns of the units that are in the sockets were cut short.
    bool resume = false;
    /// Go on until so many have passed.
    std::optional<std::size_t> good;
    /// Each unit waits for the fixture's start pin.
    bool handler = false;
    /// Its verdicts are not production's, so the pass pin stays off.
    bool dry_run = false;

    /// Whether it ends by itself after a number of units.
    [[nodiscard]] bool is_counted() const { return units || good; }
    /// Whether a socket takes one unit after another.
    [[nodiscard]] bool is_batch() const { return scan || handler || is_counted(); }
};

struct RunEnvironment {
    const Setup& setup;
    std::vector<Socket> sockets;
    /// Called on the socket's thread: once, and again while an adapter that was lost is looked for.
    std::function<std::unique_ptr<Bus>(const Socket&)> open;
    RunContext context;
    const LedgerReader& ledger;
    /// Starts a unit's record, or for a dry run its rehearsal.
    std::function<std::unique_ptr<LedgerEntry>(const Attempt&)> begin_record;
    const Interruption& interruption;
    RunObserver& observer;
    /// They hear each event before the observer does, which may have to wait for a terminal.
    std::vector<Listener*> listeners;
    /// If set, it is given each unit that has been recorded, and returns what went wrong with that, if
    /// anything.
    std::function<std::string(std::size_t socket, const Attempt&)> after_unit;

    void tell(const Event& event) const;
};

/// Returns why the run ended before its order was filled, if it did. One socket's trouble ends only that
/// socket's work.
[[nodiscard]] std::optional<Error> run_job(RunEnvironment environment, const Job& job,
                                           const RunOptions& options);

}  // namespace epd
