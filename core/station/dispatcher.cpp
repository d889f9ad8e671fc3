#include "core/station/dispatcher.hpp"

namespace epd {

bool Dispatcher::wants_more() const {
    const std::scoped_lock lock(mutex_);
    return more();
}

std::optional<std::size_t> Dispatcher::take_number() {
    const std::scoped_lock lock(mutex_);
    changed_.notify_all();
    if (!room()) {
        return std::nullopt;
    }
    at_work_.insert(started_);
    return started_++;
}

bool Dispatcher::has_room() const {
    const std::scoped_lock lock(mutex_);
    return room();
}

void Dispatcher::await_room() {
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, std::chrono::milliseconds(100), [&] { return room() || !more(); });
}

void Dispatcher::await_end() {
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, std::chrono::milliseconds(250), [&] { return !more(); });
}

void Dispatcher::finish(std::size_t number, bool passed) {
    const std::scoped_lock lock(mutex_);
    at_work_.erase(number);
    passed_ += passed ? 1 : 0;
    changed_.notify_all();
}

std::size_t Dispatcher::passed() const {
    const std::scoped_lock lock(mutex_);
    return passed_;
}

std::optional<std::size_t> Dispatcher::oldest() const {
    const std::scoped_lock lock(mutex_);
    return at_work_.empty() ? std::nullopt : std::optional{*at_work_.begin()};
}

std::size_t Dispatcher::started() const {
    const std::scoped_lock lock(mutex_);
    return started_;
}

void Dispatcher::stop(std::optional<Error> reason) {
    const std::scoped_lock lock(mutex_);
    stopped_ = true;
    if (!reason_) {
        reason_ = std::move(reason);
    }
    changed_.notify_all();
}

std::optional<Error> Dispatcher::stop_reason() const {
    const std::scoped_lock lock(mutex_);
    return reason_;
}

void Dispatcher::await_number(std::size_t number) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return started_ == number || !more(); });
}

}  // namespace epd
