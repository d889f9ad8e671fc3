#include "core/system/writing.hpp"

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <climits>
#include <cstdlib>
#include <mutex>

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

namespace epd {
namespace {

std::atomic<const Interruption*> stop_request = nullptr;

/// One wait for a reader that takes nothing.
class ReaderWait {
public:
    /// Waits a moment for room in `descriptor`, or just waits if that is -1. False once it is time to give
    /// up.
    [[nodiscard]] bool goes_on(int descriptor) {
        constexpr int poll_ms = 20;
        constexpr int polls_after_request = 25;
        const Interruption* request = stop_request;
        if (request != nullptr && request->requested() && ++polls_ > polls_after_request) {
            return false;
        }
        pollfd room{descriptor, POLLOUT, 0};
        ::poll(&room, 1, poll_ms);
        return true;
    }

private:
    int polls_ = 0;
};

}  // namespace

void stop_waiting_for_readers_on(const Interruption& interruption) {
    stop_request = &interruption;
}

std::ptrdiff_t write_without_waiting(int descriptor, std::string_view text) {
    struct stat status {};
    if (::fstat(descriptor, &status) != 0 || S_ISREG(status.st_mode)) {
        return ::write(descriptor, text.data(), text.size());
    }
    // A pipe that has room at all has it for PIPE_BUF bytes, unless another thread takes it first.
    static std::mutex pipe_turn;
    const auto turn = S_ISFIFO(status.st_mode) ? std::unique_lock(pipe_turn) : std::unique_lock<std::mutex>();
    if (pollfd room{descriptor, POLLOUT, 0}; ::poll(&room, 1, 0) <= 0) {
        errno = EAGAIN;
        return -1;
    }
    return ::write(descriptor, text.data(), std::min<std::size_t>(text.size(), PIPE_BUF));
}

int write_whole(int descriptor, std::string_view text) {
    for (ReaderWait wait; !text.empty();) {
        if (const std::ptrdiff_t written = write_without_waiting(descriptor, text); written >= 0) {
            text.remove_prefix(static_cast<std::size_t>(written));
            wait = {};
        } else if (errno != EAGAIN && errno != EINTR) {
            const int number = errno;
            struct stat status {};
            const bool has_hung_up =
                number == EIO && ::fstat(descriptor, &status) == 0 && S_ISCHR(status.st_mode);
            return has_hung_up || number == ECONNRESET ? EPIPE : number;
        } else if (!wait.goes_on(descriptor)) {
            return ECANCELED;
        }
    }
    return 0;
}

std::optional<int> descriptor_named(const Path& path) {
    const Path link = end_of_links(path);
    std::error_code unreadable;
    return is_symlink(link, unreadable) && equivalent(link.parent_path(), "/proc/self/fd", unreadable)
               ? std::optional{std::atoi(link.filename().c_str())}
               : std::nullopt;
}

Descriptor open_to_write(const Path& path, int flags) {
    const auto own = descriptor_named(path);
    return own ? Descriptor(::fcntl(*own, F_DUPFD_CLOEXEC, 0))
               : Descriptor(path, O_WRONLY | O_NONBLOCK | flags);
}

void OutputStream::open(const Path& path) {
    for (ReaderWait wait; !buffer_.file.is_open() && buffer_.failure == 0;) {
        Descriptor file = open_to_write(path, O_CREAT | O_TRUNC);
        const int number = errno;
        if (std::error_code unreadable; file.is_open()) {
            buffer_.file = std::move(file);
        } else if (number != ENXIO || !is_fifo(path, unreadable)) {
            buffer_.failure = number;
        } else if (!wait.goes_on(-1)) {
            buffer_.failure = ECANCELED;
        }
    }
    clear(buffer_.failure == 0 ? goodbit : badbit);
}

void OutputStream::close() {
    flush();
    buffer_.file = Descriptor();
}

std::streamsize OutputStream::Buffer::xsputn(const char* text, std::streamsize size) {
    constexpr std::size_t most_pending = 65536;
    pending.append(text, static_cast<std::size_t>(size));
    return pending.size() < most_pending || sync() == 0 ? size : 0;
}

OutputStream::int_type OutputStream::Buffer::overflow(int_type letter) {
    const char one = traits_type::to_char_type(letter);
    return letter == traits_type::eof() || xsputn(&one, 1) == 1 ? traits_type::not_eof(letter)
                                                                : traits_type::eof();
}

int OutputStream::Buffer::sync() {
    failure = failure != 0 ? failure : write_whole(file.get(), pending);
    pending.clear();
    return failure == 0 ? 0 : -1;
}

OutputStream::pos_type OutputStream::Buffer::seekoff(off_type offset, seekdir from, openmode /*mode*/) {
    return sync() != 0 ? -1
                       : ::lseek(file.get(), offset,
                                 from == beg   ? SEEK_SET
                                 : from == cur ? SEEK_CUR
                                               : SEEK_END);
}

}  // namespace epd
