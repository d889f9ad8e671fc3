#include "core/system/descriptor.hpp"

#include <utility>

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

namespace epd {

Descriptor::Descriptor(const std::filesystem::path& path, int flags)
    : number_(::open(path.c_str(), flags | O_CLOEXEC | O_NOCTTY, 0666)) {}

Descriptor::Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}

Descriptor& Descriptor::operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
}

Descriptor::~Descriptor() {
    if (is_open()) {
        ::close(number_);
    }
}

bool await_descriptor(int number, Readiness wanted, std::chrono::milliseconds timeout) {
    pollfd waiting{.fd = number,
                   .events = static_cast<short>(wanted == Readiness::to_read ? POLLIN : POLLIN | POLLOUT)};
    return ::poll(&waiting, 1, static_cast<int>(timeout.count())) != 0;
}

}  // namespace epd
