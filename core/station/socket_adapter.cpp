#include "core/station/socket_adapter.hpp"

#include <fmt/core.h>

#include "core/otp/vpp_command.hpp"

namespace epd {
namespace {

/// An adapter that fails again each time that it is back is given up.
constexpr int most_fruitless_returns = 3;

}  // namespace

bool SocketAdapter::bench_supply_is_off() const {
    const Fixture& fixture = gang_.setup.fixture();
    try {
        if (fixture.vpp == VppMode::command) {
            run_vpp_command(fixture.vpp_commands, false, socket().name,
                            [&](const std::string& output) { attendant().relay(output); });
        }
        return true;
    } catch (const Error& error) {
        attendant().warn(fmt::format("{}; {}", error.what(), error.hint()));
        return false;
    }
}

void SocketAdapter::put_out_of_order(const Error& reason) {
    trouble_ = reason;
    is_lost_ = bus_ && order_.is_batch() && fruitless_returns_ < most_fruitless_returns &&
               (reason.cause() == "adapter-missing" || reason.cause() == "adapter-link") &&
               bench_supply_is_off();
    close();
    if (order_.scan && gang_.sockets.size() > 1) {
        attendant().warn(
            fmt::format("{}; the socket is down, and keeps its turn: a label for it is a station error, and "
                        "@NAME passes it by",
                        reason.what()));
    } else if (is_lost_) {
        attendant().warn(fmt::format(
            "{}; plug it in again and the socket goes on, but after {} s with no socket at work the run ends",
            reason.what(), time_to_return.count()));
    }
}

void SocketAdapter::tend(const std::function<void()>& action) {
    try {
        if (!trouble_) {
            action();
        }
    } catch (const Error& error) {
        put_out_of_order(error);
    }
}

void SocketAdapter::open() {
    tend([&] {
        bus_ = gang_.open(socket());
        handler_.emplace(*bus_, gang_.setup.fixture().pins);
    });
}

bool SocketAdapter::reopen() {
    if (!is_lost_) {
        return false;
    }
    try {
        bus_ = gang_.open(socket());
    } catch (const Error&) {
        // It is not there yet, or udev has still to give the permission.
        return false;
    }
    handler_.emplace(*bus_, gang_.setup.fixture().pins);
    trouble_.reset();
    is_lost_ = false;
    ++fruitless_returns_;
    attendant().warn(fmt::format("the {} is back", bus_->description()));
    return true;
}

void SocketAdapter::close() {
    handler_.reset();
    bus_.reset();
}

void SocketAdapter::check_fitness(const Attempt& attempt) {
    if (attempt.outcome() != Outcome::station_error && attempt.outcome() != Outcome::unverified) {
        fruitless_returns_ = 0;
        return;
    }
    // Opening a lost adapter again switches off its own VPP pin, but no other supply.
    const Error& error = attempt.error.value();
    const bool vpp_in_doubt = error.cause().starts_with("vpp-");
    if (!vpp_in_doubt || gang_.setup.fixture().vpp == VppMode::switched) {
        tend([&] { bus_->sync(); });
    }
    if (vpp_in_doubt && !trouble_) {
        put_out_of_order(error);
    }
}

}  // namespace epd
