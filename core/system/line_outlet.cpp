#include "core/system/line_outlet.hpp"

#include <cerrno>
#include <csignal>

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/system/writing.hpp"

namespace epd {
namespace {

constexpr std::size_t most_bytes_kept = std::size_t{4} << 20U;
constexpr int outlet_poll_ms = 20;
constexpr int polls_before_giving_up = 25;

bool ends_within_a_line(const Descriptor& file) {
    struct stat status {};
    if (::fstat(file.get(), &status) != 0 || !S_ISREG(status.st_mode) || status.st_size == 0) {
        return false;
    }
    // It is open only for writing.
    const Descriptor reader("/proc/self/fd/" + std::to_string(file.get()), O_RDONLY);
    char last = 0;
    return ::pread(reader.get(), &last, 1, status.st_size - 1) == 1 && last != '\n';
}

}  // namespace

LineOutlet::LineOutlet(Path path) : path_(std::move(path)), thread_([this] { work(); }) {}

void LineOutlet::send(std::string line) {
    const std::scoped_lock lock(mutex_);
    bytes_ += line.size();
    lines_.push_back(std::move(line));
    for (; bytes_ > most_bytes_kept && lines_.size() > 1; ++dropped_) {
        bytes_ -= lines_.front().size();
        lines_.pop_front();
    }
    changed_.notify_all();
}

void LineOutlet::close() {
    {
        const std::scoped_lock lock(mutex_);
        closing_ = true;
    }
    changed_.notify_all();
    if (thread_.joinable()) {
        thread_.join();
    }
}

std::size_t LineOutlet::dropped() const {
    const std::scoped_lock lock(mutex_);
    return dropped_;
}

LineOutlet::Progress LineOutlet::write_some(const std::string& line, std::size_t& sent) {
    if (!file_.is_open()) {
        file_ = path_ == "-" ? Descriptor(::fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0))
                             : open_to_write(path_, O_APPEND | O_CREAT);
        if (!file_.is_open() && errno != ENXIO) {
            return Progress::refused;
        }
    }
    // With no descriptor, this only waits.
    pollfd room{file_.get(), POLLOUT, 0};
    if (::poll(&room, 1, outlet_poll_ms) <= 0) {
        return Progress::none;
    }
    // A full disk may have cut the last line short, in this run or an earlier one.
    if (sent == 0 && ends_within_a_line(file_) && write_without_waiting(file_.get(), "\n") != 1) {
        return Progress::refused;
    }
    if (const auto written = write_without_waiting(file_.get(), std::string_view(line).substr(sent));
        written > 0) {
        sent += static_cast<std::size_t>(written);
        return Progress::some;
    }
    const int number = errno;
    if (number == EPIPE && path_ != "-" && !descriptor_named(path_)) {
        file_ = Descriptor();
        sent = 0;
        return Progress::none;
    }
    return number == EAGAIN || number == EINTR ? Progress::none : Progress::refused;
}

void LineOutlet::work() {
    sigset_t blocked;
    ::sigfillset(&blocked);
    ::pthread_sigmask(SIG_BLOCK, &blocked, nullptr);
    std::unique_lock lock(mutex_);
    for (int idle = 0; idle < polls_before_giving_up;) {
        changed_.wait(lock, [&] { return closing_ || !lines_.empty(); });
        if (lines_.empty()) {
            break;
        }
        const std::string line = std::move(lines_.front());
        lines_.pop_front();
        bytes_ -= line.size();
        std::size_t sent = 0;
        for (Progress progress = Progress::none;
             sent < line.size() && progress != Progress::refused && idle < polls_before_giving_up;) {
            lock.unlock();
            progress = write_some(line, sent);
            lock.lock();
            idle = closing_ && progress == Progress::none ? idle + 1 : 0;
        }
        dropped_ += sent < line.size() ? 1U : 0U;
    }
    dropped_ += lines_.size();
    file_ = Descriptor();
}

}  // namespace epd
