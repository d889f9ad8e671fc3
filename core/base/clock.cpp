#include "core/base/clock.hpp"

#include <thread>

namespace epd {

Duration SteadyClock::now() const {
    return std::chrono::steady_clock::now().time_since_epoch();
}

void SteadyClock::sleep(Duration duration) {
    std::this_thread::sleep_for(duration);
}

}  // namespace epd
