#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <optional>

#include "core/station/external/handler.hpp"
#include "core/station/run.hpp"

namespace epd {

/// A socket's adapter during a run: at work, out of order, or lost and perhaps coming back.
class SocketAdapter {
public:
    /// With no other socket at work, how long a run waits for an adapter to come back.
    static constexpr std::chrono::seconds time_to_return{30};

    SocketAdapter(const RunEnvironment& environment, const RunOptions& options, std::size_t index)
        : environment_(environment), options_(options), index_(index) {}

    /// A failure puts it out of order.
    void open();
    /// Opens an adapter that was lost, if it has come back. That switches its supplies off.
    [[nodiscard]] bool reopen();
    void close();

    /// Why it cannot be used. That is reported as a unit: once, or for each label that the socket is dealt.
    [[nodiscard]] const std::optional<Error>& trouble() const { return trouble_; }
    /// Ends an attempt with that trouble.
    void refuse_unit(Attempt& attempt) const;
    /// Whether the trouble is an adapter that worked in this batch and may come back.
    [[nodiscard]] bool is_lost() const { return is_lost_; }

    /// Both are there only while it has no trouble.
    [[nodiscard]] Bus& bus() const { return *bus_; }
    [[nodiscard]] Handler& handler() { return *handler_; }

    /// Uses it between units, unless it is out of order. An Error puts it so.
    void tend(const std::function<void()>& action);
    /// After each unit. Only an adapter that still answers, with VPP known to be off, gets another module.
    void check_fitness(const Attempt& attempt);

private:
    [[nodiscard]] const Socket& socket() const { return environment_.sockets[index_]; }
    [[nodiscard]] OperatorConsole& console() const { return environment_.observer.console(index_); }
    void put_out_of_order(const Error& reason);

    const RunEnvironment& environment_;
    const RunOptions& options_;
    std::size_t index_;
    std::unique_ptr<Bus> bus_;
    std::optional<Handler> handler_;
    std::optional<Error> trouble_;
    /// Set while its VPP may be on. It is then always out of order.
    std::optional<Error> vpp_left_on_;
    bool is_lost_ = false;
    /// How often it has come back since the last unit that it saw through.
    int fruitless_returns_ = 0;
};

}  // namespace epd
