#pragma once

// What is to happen to a channel, and when: injected faults and the operator.

#include <string>
#include <vector>

#include "tests/usb/standin/seat.hpp"

namespace epd::standin {

/// Counts events and transfers, and says which injections have fallen due.
class Schedule {
public:
    explicit Schedule(const std::vector<bench::Injection>& injections);

    [[nodiscard]] std::vector<bench::Injection> on_event(const std::string& event);
    [[nodiscard]] std::vector<bench::Injection> on_transfer();

private:
    [[nodiscard]] std::vector<bench::Injection> take_due();

    /// With their triggers counting down.
    std::vector<bench::Injection> waiting_;
};

/// Changes modules, by the site's own rule and on orders left in the capture.
class Person {
public:
    Person(bench::Operator rule, Seat& seat, bench::Order& order);

    void on_event(const std::string& event, Duration at);
    void act(Duration at);

private:
    enum class Stage { watching, removing, inserting };

    void obey(Duration at);

    bench::Operator rule_;
    Seat& seat_;
    bench::Order& order_;
    Stage stage_ = Stage::watching;
    bool burned_ = false;
    int seen_ = 0;
    Duration due_{};
    int pulses_due_ = 0;
};

}  // namespace epd::standin
