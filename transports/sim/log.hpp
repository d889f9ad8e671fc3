#pragma once

#include <string>
#include <vector>

namespace epd::sim {

/// What could explain a violation other than a mistake in the host.
enum class Excuse {
    none,
    /// A host that cannot see BUSY, cannot reset the chip or is not understood by it.
    bad_wiring,
    /// That, or a host that takes the module for a sibling chip, on which this is legal.
    other_chip,
    /// Any of those, or a host that is finding out how large the RAM is.
    size_probe,
};

struct Violation {
    Excuse excuse = Excuse::none;
    std::string text;
};

/// What the module saw, and what it objects to.
class Log {
public:
    /// A repeat of one that has not been taken yet is dropped, so a wrong clock is not listed for every bit.
    void violation(std::string text, Excuse excuse = Excuse::bad_wiring);
    void event(std::string line);

    void record_events() { recording_ = true; }
    [[nodiscard]] bool recording() const { return recording_; }

    [[nodiscard]] std::vector<Violation> take_violations();
    [[nodiscard]] std::vector<std::string> take_events();

private:
    std::vector<Violation> violations_;
    std::vector<std::string> events_;
    bool recording_ = false;
};

}  // namespace epd::sim
