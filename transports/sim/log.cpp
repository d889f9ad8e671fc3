#include "transports/sim/log.hpp"

#include <algorithm>
#include <utility>

namespace epd::sim {

void Log::violation(std::string text, Excuse excuse) {
    constexpr std::size_t most_kept = 100;
    if (violations_.size() < most_kept && std::ranges::count(violations_, text, &Violation::text) == 0) {
        violations_.push_back({excuse, std::move(text)});
    }
}

void Log::event(std::string line) {
    if (recording_) {
        events_.push_back(std::move(line));
    }
}

std::vector<Violation> Log::take_violations() {
    return std::exchange(violations_, {});
}

std::vector<std::string> Log::take_events() {
    return std::exchange(events_, {});
}

}  // namespace epd::sim
