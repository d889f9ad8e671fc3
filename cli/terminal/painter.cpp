#include "cli/terminal/painter.hpp"

namespace epd::cli {

Painter::~Painter() {
    {
        const std::scoped_lock lock(mutex_);
        ending_ = true;
    }
    changed_.notify_all();
    if (thread_.joinable()) {
        thread_.join();
    }
}

void Painter::post(std::size_t owner, std::function<void()> paint) {
    const std::scoped_lock lock(mutex_);
    waiting_.insert_or_assign(owner, std::move(paint));
    if (!thread_.joinable()) {
        thread_ = std::thread([this] { work(); });
    }
    changed_.notify_all();
}

void Painter::settle(std::size_t owner) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return !waiting_.contains(owner) && !painting_.contains(owner); });
}

void Painter::work() {
    std::unique_lock lock(mutex_);
    while (!ending_) {
        painting_.swap(waiting_);
        lock.unlock();
        for (const auto& [owner, paint] : painting_) {
            paint();
        }
        lock.lock();
        painting_.clear();
        changed_.notify_all();
        changed_.wait(lock, [&] { return ending_ || !waiting_.empty(); });
    }
}

}  // namespace epd::cli
