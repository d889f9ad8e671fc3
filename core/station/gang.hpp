#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/station/job.hpp"

// A job over every socket of a jig at once, a thread a socket.

namespace epd {

/// The operator's side of a run. Sockets call it from their own threads, by their index.
class RunObserver : public Interface {
public:
    enum class Awaited { removal, insertion, turn, label };

    [[nodiscard]] virtual Attendant& attendant(std::size_t socket) = 0;
    virtual void awaiting(std::size_t socket, Awaited what) = 0;
    virtual void started(std::size_t socket, const std::string& label) = 0;
    /// Units are numbered from 0, with no gaps, in the order that they start.
    virtual void finished(std::size_t socket, std::size_t number, const Attempt& attempt) = 0;
    virtual void closed(std::size_t socket) = 0;

    /// The next scan that is more than framing, up to one of `ends`. Nothing at the end of the input, or once
    /// `cancelled` returns true. One socket asks at a time.
    [[nodiscard]] virtual std::optional<std::string> read_scan(std::string_view ends,
                                                               const std::function<bool()>& cancelled) = 0;
    /// Says why a label will not do, and returns whether someone is there to scan another.
    [[nodiscard]] virtual bool rescan(const Error& problem) = 0;
};

struct RunOrder {
    /// How many units, waiting for each module to be changed. With neither this nor `scan`, one a socket.
    std::optional<std::size_t> units;
    /// Read a label for each unit, taking the sockets in turn, until the input ends.
    bool scan = false;
    /// For a run of one unit.
    std::string label;

    /// Whether a socket takes one unit after another.
    [[nodiscard]] bool is_batch() const { return scan || units; }
};

struct Gang {
    const Setup& setup;
    std::vector<Socket> sockets;
    /// Called once a socket, on that socket's thread.
    std::function<std::unique_ptr<Bus>(const Socket&)> open;
    RunContext context;
    const LedgerReader& ledger;
    /// Starts a unit's record, or for a dry run its rehearsal.
    std::function<std::unique_ptr<LedgerEntry>(const Attempt&)> begin_record;
    const Interruption& interruption;
    RunObserver& observer;
};

/// Returns why the run ended before its order was filled, if it did. One socket's trouble ends only that
/// socket's work.
[[nodiscard]] std::optional<Error> run_job(const Gang& gang, const Job& job, const RunOrder& order);

}  // namespace epd
