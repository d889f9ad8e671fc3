#pragma once

#include <condition_variable>
#include <cstddef>
#include <mutex>
#include <optional>
#include <set>

#include "core/base/error.hpp"

namespace epd {

/// What the sockets of a run share: how many units are left, and whether the run has been stopped.
/// Thread-safe.
class Dispatcher {
public:
    /// The most units to start, and the most to pass. Either is nothing for as many as come.
    Dispatcher(std::optional<std::size_t> units, std::optional<std::size_t> good)
        : units_(units), good_(good) {}

    /// Whether another unit may still start.
    [[nodiscard]] bool wants_more() const;
    /// Whether one may start now: not while those at work could be all that are needed.
    [[nodiscard]] bool has_room() const;
    /// Returns once there is, or never will be, or after a short while.
    void await_room();
    /// Returns once no other unit may start, or after a short while.
    void await_end();
    /// The next unit's number, if there is room.
    [[nodiscard]] std::optional<std::size_t> take_number();
    void finish(std::size_t number, bool passed);
    [[nodiscard]] std::size_t started() const;
    [[nodiscard]] std::size_t passed() const;
    /// The lowest number that is at work.
    [[nodiscard]] std::optional<std::size_t> oldest() const;

    /// No further unit starts. The first reason given is kept.
    void stop(std::optional<Error> reason);
    [[nodiscard]] std::optional<Error> stop_reason() const;

    /// Returns once `number` is the next, or the run has stopped.
    void await_number(std::size_t number);

private:
    [[nodiscard]] bool more() const {
        return !stopped_ && (!units_ || started_ < *units_) && (!good_ || passed_ < *good_);
    }
    [[nodiscard]] bool room() const { return more() && (!good_ || passed_ + at_work_.size() < *good_); }

    mutable std::mutex mutex_;
    std::condition_variable changed_;
    std::optional<std::size_t> units_;
    std::optional<std::size_t> good_;
    std::set<std::size_t> at_work_;
    std::size_t started_ = 0;
    std::size_t passed_ = 0;
    bool stopped_ = false;
    std::optional<Error> reason_;
};

}  // namespace epd
