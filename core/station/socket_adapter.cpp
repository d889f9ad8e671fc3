#include "core/station/socket_adapter.hpp"

#include <fmt/core.h>

#include "core/otp/vpp.hpp"

namespace epd {
namespace {

/// An adapter that fails again each time that it is back is given up.
constexpr int most_fruitless_returns = 3;

}  // namespace

void SocketAdapter::put_out_of_order(const Error& reason) {
    trouble_ = vpp_left_on_ ? with_vpp_left_on(reason, *vpp_left_on_) : reason;
    // Opening a lost adapter again switches off its own pins, but no bench supply.
    is_lost_ = bus_ && options_.is_batch() && fruitless_returns_ < most_fruitless_returns &&
               (reason.cause() == Cause::adapter_missing || reason.cause() == Cause::adapter_link) &&
               !(vpp_left_on_ && is_bench_supply(environment_.setup.fixture().vpp));
    close();
    if (options_.scan && environment_.sockets.size() > 1) {
        console().warn(
            fmt::format("{}; the socket is down, and keeps its turn: a label for it is a station error, and "
                        "@NAME passes it by",
                        trouble_->what()));
    } else if (is_lost_) {
        console().warn(fmt::format(
            "{}; plug it in again and the socket goes on, but after {} s with no socket at work the run ends",
            trouble_->what(), time_to_return.count()));
    } else if (vpp_left_on_ && options_.is_batch() && (options_.scan || environment_.sockets.size() > 1)) {
        // The run's own error may be a long time coming.
        console().warn(fmt::format("the socket takes no more units: {}; {}", vpp_left_on_->what(),
                                   vpp_left_on_->hint()));
    }
}

void SocketAdapter::refuse_unit(Attempt& attempt) const {
    attempt.error = trouble_;
    attempt.vpp_left_on = vpp_left_on_;
}

void SocketAdapter::tend(const std::function<void()>& action) {
    try {
        if (!trouble_) {
            action();
        }
    } catch (const VppLeftOn& left_on) {
        vpp_left_on_ = left_on;
        put_out_of_order(left_on);
    } catch (const Error& error) {
        put_out_of_order(error);
    }
}

void SocketAdapter::open() {
    tend([&] {
        bus_ = environment_.open(socket());
        handler_.emplace(*bus_, environment_.setup.fixture().pins);
        if (options_.handler) {
            handler_->note_release();
        }
    });
}

bool SocketAdapter::reopen() {
    if (!is_lost_) {
        return false;
    }
    try {
        bus_ = environment_.open(socket());
    } catch (const Error&) {
        // It is not there yet, or udev has still to give the permission.
        return false;
    }
    handler_.emplace(*bus_, environment_.setup.fixture().pins);
    trouble_.reset();
    vpp_left_on_.reset();
    is_lost_ = false;
    ++fruitless_returns_;
    console().warn(fmt::format("the {} is back", bus_->description()));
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
    if (trouble_) {
        return;
    }
    vpp_left_on_ = attempt.vpp_left_on;
    const Error& error = attempt.error.value();
    // A supply that has failed once would spoil the next burn, even if it is off now.
    if (info_of(error.cause()).stops == Stops::socket) {
        put_out_of_order(error);
    }
    tend([&] { bus_->sync(); });
    if (vpp_left_on_ && !trouble_) {
        put_out_of_order(*vpp_left_on_);
    }
}

}  // namespace epd
