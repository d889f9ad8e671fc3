#pragma once

#include "core/station/dispatcher.hpp"
#include "core/station/gang.hpp"
#include "core/station/labels.hpp"

namespace epd {

/// One socket's share of a run: it opens the adapter once, then takes unit after unit.
class SocketWorker {
public:
    SocketWorker(const Gang& gang, const Job& job, const RunOrder& order, Dispatcher& dispatcher,
                 std::size_t index);

    /// Returns when the run, or this socket's part in it, is over.
    void work();

private:
    [[nodiscard]] const Socket& socket() const { return gang_.sockets[index_]; }
    [[nodiscard]] Workplace place() const;
    [[nodiscard]] bool cancelled() const;
    [[nodiscard]] std::size_t quota() const;

    /// Uses the adapter between units. An Error puts the socket out of order.
    void tend(const std::function<void()>& action);
    void open();
    void await_presence(bool wanted);
    /// False if the input has ended.
    [[nodiscard]] bool scan_label(Attempt& attempt);
    /// Returns whether this socket goes on.
    [[nodiscard]] bool next_unit(bool first);
    void process(Attempt& attempt);
    void stop_if_pointless(const Attempt& attempt);
    [[nodiscard]] bool fit_for_more(const Attempt& attempt);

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

}  // namespace epd
