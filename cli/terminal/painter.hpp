#pragma once

#include <condition_variable>
#include <functional>
#include <map>
#include <mutex>
#include <thread>

namespace epd::cli {

/// Shows progress from a thread of its own. A terminal can be stopped with Ctrl-S for any length of time, and
/// the thread that has VPP or the booster on must not be the one that waits for it.
class Painter {
public:
    Painter() = default;
    Painter(const Painter&) = delete;
    Painter& operator=(const Painter&) = delete;
    ~Painter();

    /// Returns at once. `paint` takes the place of whatever `owner` posted before and is still waiting.
    void post(std::size_t owner, std::function<void()> paint);
    /// Waits until all that `owner` posted has been painted.
    void settle(std::size_t owner);

private:
    void work();

    std::mutex mutex_;
    std::condition_variable changed_;
    std::map<std::size_t, std::function<void()>> waiting_;
    std::map<std::size_t, std::function<void()>> painting_;
    bool ending_ = false;
    /// Started by the first post.
    std::thread thread_;
};

}  // namespace epd::cli
