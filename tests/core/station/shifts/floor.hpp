#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>

#include "core/bus.hpp"
#include "tests/core/station/shifts/model.hpp"

// The sockets of a jig, which a test can put simulated modules into while a run is under way.

namespace epd::test {

/// Returns once every other thread of the process is waiting for something, and sees what they published.
void await_stillness();

/// Ends a scope in which a thread of the run touches the test's state. That a thread sleeps orders nothing in
/// C++, so it must publish what it did. Only the test acquires that: the run's own races stay visible.
class PublishOnExit {
public:
    PublishOnExit() = default;
    PublishOnExit(const PublishOnExit&) = delete;
    PublishOnExit& operator=(const PublishOnExit&) = delete;
    ~PublishOnExit();
};

class Berth {
public:
    /// Only while the run is still. Null empties it.
    void hold(const Piece* piece);
    [[nodiscard]] const Piece* piece() const { return piece_; }

    /// Between units, the run's looks at the socket wait to be allowed, so that a test decides what is seen.
    void allow_looks(int looks);
    void set_working(bool working) { working_ = working; }
    /// The adapter fails at once, or as a burn command goes out or has ended.
    enum class Cut { never, now, before_burn, in_burn, after_burn };
    void unplug(Cut when, std::function<void()> then = {});
    [[nodiscard]] bool is_unplugged() const { return cut_ == Cut::now; }

    [[nodiscard]] std::unique_ptr<Bus> open(const BusSettings& settings);

private:
    class Plug;

    void await_leave_to_look();

    const Piece* piece_ = nullptr;
    bool working_ = false;
    Cut cut_ = Cut::never;
    std::function<void()> on_cut_;

    std::mutex mutex_;
    std::condition_variable allowed_;
    int looks_ = 0;
    /// The module's own bus, while it is in the socket.
    std::unique_ptr<Bus> module_;
};

}  // namespace epd::test
