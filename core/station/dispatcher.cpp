#include "core/station/dispatcher.hpp"

namespace epd {

bool Dispatcher::wants_more() const {
    const std::scoped_lock lock(mutex_);
    return more();
}

std::optional<std::size_t> Dispatcher::take_number() {
    const std::scoped_lock lock(mutex_);
    changed_.notify_all();
    return more() ? std::optional{started_++} : std::nullopt;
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

void Dispatcher::await_turn(std::size_t socket) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return turn_ == socket || !more(); });
}

void Dispatcher::pass_turn(std::size_t socket) {
    const std::scoped_lock lock(mutex_);
    advance_from(socket);
}

void Dispatcher::close(std::size_t socket) {
    const std::scoped_lock lock(mutex_);
    open_[socket] = false;
    advance_from(socket);
}

void Dispatcher::advance_from(std::size_t socket) {
    if (turn_ != socket) {
        return;
    }
    do {
        turn_ = (turn_ + 1) % open_.size();
    } while (!open_[turn_] && turn_ != socket);
    changed_.notify_all();
}

bool Dispatcher::claim_label(const std::string& label) {
    const std::scoped_lock lock(mutex_);
    return labels_.insert(label).second;
}

void Dispatcher::release_label(const std::string& label) {
    const std::scoped_lock lock(mutex_);
    labels_.erase(label);
}

}  // namespace epd
