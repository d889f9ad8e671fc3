#pragma once

#include <condition_variable>
#include <cstddef>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "core/base/error.hpp"

namespace epd {

/// What the sockets of a run share: how many units are left, whose turn it is at the scanner, which labels
/// are taken, and whether the run has been stopped. Thread-safe.
class Dispatcher {
public:
    /// `units` is nothing for as many as come.
    Dispatcher(std::size_t sockets, std::optional<std::size_t> units) : open_(sockets, true), units_(units) {}

    /// Whether another unit may still start.
    [[nodiscard]] bool wants_more() const;
    /// The next unit's number, if one may start.
    [[nodiscard]] std::optional<std::size_t> take_number();
    [[nodiscard]] std::size_t started() const;

    /// No further unit starts. The first reason given is kept.
    void stop(std::optional<Error> reason);
    [[nodiscard]] std::optional<Error> stop_reason() const;

    /// The turn goes round the sockets that are still open. Waiting for it also ends when the run stops.
    void await_turn(std::size_t socket);
    void pass_turn(std::size_t socket);
    void close(std::size_t socket);

    /// False if the label is in another socket now, or has passed in this run.
    [[nodiscard]] bool claim_label(const std::string& label);
    /// Its unit did not pass, and may be tried again.
    void release_label(const std::string& label);

private:
    [[nodiscard]] bool more() const { return !stopped_ && (!units_ || started_ < *units_); }
    void advance_from(std::size_t socket);

    mutable std::mutex mutex_;
    std::condition_variable changed_;
    std::vector<bool> open_;
    std::optional<std::size_t> units_;
    std::size_t started_ = 0;
    std::size_t turn_ = 0;
    bool stopped_ = false;
    std::optional<Error> reason_;
    std::set<std::string> labels_;
};

}  // namespace epd
