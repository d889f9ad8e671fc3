#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>
#include <set>

#include "core/station/answer_desk.hpp"
#include "core/station/dispatcher.hpp"
#include "core/station/run.hpp"

namespace epd {

/// Reads the scanner and deals its labels to the sockets, in turn or as `@NAME` directs. It never passes a
/// socket by of its own accord, and deals no label while the one before has not started: either would give a
/// module its neighbour's label. Thread-safe.
class LabelFeed {
public:
    using Label = LabelRule::Scanned;

    LabelFeed(const RunEnvironment& environment, const LabelRule& rule, const RunOptions& options,
              Dispatcher& dispatcher, AnswerDesk& desk);

    /// Reads scans until the input or the run ends. Those that are answers go to the desk.
    void read_scans();
    /// Once every socket has closed: names the labels that were read and never started.
    void report_unused();

    // A socket's side.

    /// It can take a label.
    void open(std::size_t socket);
    /// The label that it has been dealt, if any.
    [[nodiscard]] std::optional<Label> label_for(std::size_t socket) const;
    /// Returns when it has one, or `has_ended`.
    void await_label(std::size_t socket);
    /// Whether no label will ever start at it.
    [[nodiscard]] bool has_ended(std::size_t socket) const;
    /// Its label cannot start until the operator sees to the socket.
    void stall(std::size_t socket);
    /// The unit's number. Nothing if the label has been taken back, or the run is over.
    [[nodiscard]] std::optional<std::size_t> start(std::size_t socket, const Label& label);
    /// The label's unit did not pass, and may be tried again.
    void release(const std::string& label);
    /// Whether its adapter is out of order. It keeps its turn either way.
    void mark_down(std::size_t socket, bool down);
    [[nodiscard]] bool all_are_down() const;
    /// It takes no more units.
    void close(std::size_t socket);
    /// To be called by whoever has changed what the run waits for.
    void wake();

private:
    struct Post {
        bool open = false;
        bool stalled = false;
        bool down = false;
        bool closed = false;
        std::optional<Label> label;
    };
    /// A label, or a socket's name.
    struct Scan {
        Label label;
        std::optional<std::size_t> socket;
    };

    [[nodiscard]] bool is_over() const;
    /// Whether no label and no answer will be needed again.
    [[nodiscard]] bool has_read_enough() const;
    [[nodiscard]] bool ended_for(std::size_t socket) const;
    /// The socket that the next label waits for, if that socket waits for the operator.
    [[nodiscard]] std::optional<std::size_t> obstacle() const;
    [[nodiscard]] bool can_deal() const;
    [[nodiscard]] bool wants_scan() const;
    [[nodiscard]] bool has_labels_enough() const;

    [[nodiscard]] Scan interpret(const std::string& text) const;
    void sort_out(const std::string& text, bool after_pause, std::size_t asked_before);
    void accept(Scan scan, bool after_pause);
    void take_back(std::size_t socket);
    void deal();
    void deal_label(Label label);

    const RunEnvironment& environment_;
    const LabelRule& rule_;
    const RunOptions& options_;
    Dispatcher& dispatcher_;
    AnswerDesk& desk_;
    const bool attended_;

    mutable std::mutex mutex_;
    std::condition_variable changed_;
    std::vector<Post> posts_;
    std::deque<Scan> queue_;
    std::size_t turn_ = 0;
    /// Whether the turn was given by name.
    bool directed_ = false;
    /// The socket whose label must start before the next is dealt.
    std::optional<std::size_t> ahead_;
    /// Those at work, or passed in this run.
    std::set<std::string> taken_;
    bool input_ended_ = false;
};

}  // namespace epd
