#pragma once

#include "core/station/dispatcher.hpp"
#include "core/station/label_feed.hpp"
#include "core/station/presence.hpp"
#include "core/station/run.hpp"
#include "core/station/socket_adapter.hpp"

namespace epd {

/// One socket's share of a run: it opens the adapter, then takes unit after unit.
class SocketWorker {
public:
    SocketWorker(const RunEnvironment& environment, const Job& job, const RunOptions& options,
                 Dispatcher& dispatcher, LabelFeed& feed, AnswerDesk& desk, std::size_t index);

    /// Returns when the run, or this socket's part in it, is over.
    void work();

private:
    [[nodiscard]] const Socket& socket() const { return environment_.sockets[index_]; }
    [[nodiscard]] SocketContext place() const;
    [[nodiscard]] bool cancelled() const;
    [[nodiscard]] std::size_t quota() const;

    /// Takes the socket up again, if its adapter has come back.
    [[nodiscard]] bool reopen();
    /// For a socket that is out of order between units. Returns whether it goes on.
    [[nodiscard]] bool outlast_outage();
    /// Whether it can see modules come and go.
    [[nodiscard]] bool can_watch() const;
    /// Probes the socket, after a pause if it has just done so.
    void look();
    /// Tells the operator what the last look showed to be missing.
    void show_wait(const std::string& label);
    void say_waiting(event::Waiting::For what, const std::string& label);
    [[nodiscard]] bool can_start(const LabelFeed::Label& label, bool first) const;

    /// Watches the module, or sleeps until a label may have come.
    void idle_without_label(bool first);
    /// False if the run ends first.
    [[nodiscard]] bool await_start();
    /// Each waits for what the next unit needs, and gives its number; nothing if there is no next unit.
    [[nodiscard]] std::optional<std::size_t> await_module();
    [[nodiscard]] std::optional<std::size_t> await_label(Attempt& attempt, bool first);
    [[nodiscard]] std::optional<std::size_t> await_turn();

    /// Returns whether this socket goes on.
    [[nodiscard]] bool next_unit(bool first);
    /// Returns the entry that has its record, or null if none could be made.
    std::unique_ptr<LedgerEntry> process(Attempt& attempt);
    void run_after_unit(Attempt& attempt, LedgerEntry& entry);
    void stop_if_pointless(const Attempt& attempt, bool was_down);

    const RunEnvironment& environment_;
    const Job& job_;
    const RunOptions& options_;
    Dispatcher& dispatcher_;
    LabelFeed& feed_;
    AnswerDesk& desk_;
    std::size_t index_;
    SocketAdapter adapter_;
    /// The number of the unit that is at work.
    std::optional<std::size_t> number_;
    SocketWatch watch_;
    bool has_just_looked_ = false;
    /// The last module was turned away for its label.
    bool may_rescan_ = false;
    /// What the operator was last asked for.
    std::optional<std::pair<event::Waiting::For, std::string>> shown_;
    int failures_in_a_row_ = 0;
};

}  // namespace epd
