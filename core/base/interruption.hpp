#pragma once

#include <atomic>

#include "core/base/error.hpp"

namespace epd {

/// A request to stop. It may come from a signal handler; the engine honours it where stopping is safe.
class Interruption {
public:
    void request() { requested_ = true; }
    /// A request from the keyboard. The second one insists.
    void press() {
        insisted_ = pressed_.exchange(true);
        request();
    }
    [[nodiscard]] bool requested() const { return requested_; }
    [[nodiscard]] bool insisted() const { return insisted_; }

    void throw_if_requested() const {
        if (requested()) {
            throw Error(Outcome::aborted, Cause::interrupted, "interrupted, with no burn left in doubt",
                        "run it again: what is already burned is not burned twice");
        }
    }

private:
    std::atomic<bool> requested_ = false;
    std::atomic<bool> pressed_ = false;
    std::atomic<bool> insisted_ = false;
};

}  // namespace epd
