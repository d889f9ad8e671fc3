#pragma once

#include <chrono>

#include "core/base/interface.hpp"

namespace epd {

using Duration = std::chrono::nanoseconds;
using UtcTime = std::chrono::system_clock::time_point;

/// Time is injected, so that a simulated ten-second wait costs nothing.
class Clock : public Interface {
public:
    /// Monotonic, from an arbitrary start.
    [[nodiscard]] virtual Duration now() const = 0;
    /// Returns after at least `duration`, signals notwithstanding.
    virtual void sleep(Duration duration) = 0;
};

class SteadyClock final : public Clock {
public:
    [[nodiscard]] Duration now() const override;
    void sleep(Duration duration) override;
};

/// Moves only when slept on.
class VirtualClock final : public Clock {
public:
    [[nodiscard]] Duration now() const override { return now_; }
    void sleep(Duration duration) override { now_ += duration; }

private:
    Duration now_{};
};

}  // namespace epd
