#include "tests/usb/standin/script.hpp"

#include <algorithm>
#include <atomic>

namespace epd::standin {

using std::chrono::milliseconds;

Schedule::Schedule(const std::vector<bench::Injection>& injections) : waiting_(injections) {
    for (bench::Injection& injection : waiting_) {
        if (injection.when.event.empty()) {
            injection.when.occurrence = 0;
        }
    }
}

std::vector<bench::Injection> Schedule::on_event(const std::string& event) {
    for (bench::Injection& injection : waiting_) {
        if (bench::begins_with(event, injection.when.event)) {
            --injection.when.occurrence;
        }
    }
    return take_due();
}

std::vector<bench::Injection> Schedule::on_transfer() {
    for (bench::Injection& injection : waiting_) {
        if (injection.when.occurrence <= 0) {
            --injection.when.transfers;
        }
    }
    return take_due();
}

std::vector<bench::Injection> Schedule::take_due() {
    const auto is_due = [](const bench::Injection& injection) {
        return injection.when.occurrence <= 0 && injection.when.transfers <= 0;
    };
    std::vector<bench::Injection> due;
    std::ranges::copy_if(waiting_, std::back_inserter(due), is_due);
    std::erase_if(waiting_, is_due);
    return due;
}

Person::Person(bench::Operator rule, Seat& seat, bench::Order& order)
    : rule_(std::move(rule)), seat_(seat), order_(order) {}

void Person::on_event(const std::string& event, Duration at) {
    if (stage_ != Stage::watching || rule_.swaps == 0) {
        return;
    }
    if (event == "BURN END") {
        burned_ = true;
        seen_ = 0;
    }
    if ((burned_ || !rule_.needs_burn) && bench::begins_with(event, rule_.event) &&
        ++seen_ == rule_.occurrence) {
        stage_ = Stage::removing;
        due_ = at + milliseconds(rule_.remove_after_ms);
    }
}

void Person::act(Duration at) {
    obey(at);
    if (stage_ == Stage::removing && at >= due_) {
        seat_.remove(at);
        stage_ = Stage::inserting;
        due_ = at + milliseconds(rule_.empty_ms);
        // The module goes in as the next probe begins, so that the last one still finds the socket empty.
        pulses_due_ = seat_.reset_pulses() + (rule_.empty_probes > 0 ? rule_.empty_probes + 1 : 0);
    } else if (stage_ == Stage::inserting && at >= due_ && seat_.reset_pulses() >= pulses_due_) {
        seat_.insert(true, at);
        stage_ = Stage::watching;
        burned_ = false;
        seen_ = 0;
        --rule_.swaps;
    }
}

void Person::obey(Duration at) {
    using bench::Order;
    const Order order = std::atomic_ref(order_).exchange(Order::none);
    if (order == Order::remove) {
        seat_.remove(at);
    } else if (order != Order::none) {
        seat_.insert(order == Order::insert_blank, at);
    }
}

}  // namespace epd::standin
