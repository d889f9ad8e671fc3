#include "core/records/sidecar.hpp"

#include <cerrno>
#include <system_error>

#include <fcntl.h>
#include <unistd.h>

#include "core/records/sqlite.hpp"

namespace epd {
namespace {

struct flock byte_lock(short type, std::int64_t offset) {
    struct flock lock {};
    lock.l_type = type;
    lock.l_whence = SEEK_SET;
    lock.l_start = offset;
    lock.l_len = 1;
    return lock;
}

}  // namespace

Sidecar::Sidecar(std::filesystem::path ledger, bool create) : path_(std::move(ledger += "-live")) {
    descriptor_ = ::open(path_.c_str(), O_CLOEXEC | (create ? O_RDWR | O_CREAT : O_RDONLY), 0666);
    if (descriptor_ < 0 && (create || errno != ENOENT)) {
        fail();
    }
}

Sidecar::~Sidecar() {
    if (descriptor_ >= 0) {
        ::close(descriptor_);
    }
}

void Sidecar::hold(std::int64_t attempt) const {
    struct flock lock = byte_lock(F_RDLCK, attempt);
    if (::fcntl(descriptor_, F_OFD_SETLK, &lock) != 0) {
        fail();
    }
}

bool Sidecar::is_held(std::int64_t attempt) const {
    if (descriptor_ < 0) {
        return false;
    }
    struct flock lock = byte_lock(F_WRLCK, attempt);
    if (::fcntl(descriptor_, F_OFD_GETLK, &lock) != 0) {
        fail();
    }
    return lock.l_type != F_UNLCK;
}

std::int64_t Sidecar::mark() const {
    std::int64_t mark = 0;
    return ::pread(descriptor_, &mark, sizeof mark, 0) == sizeof mark ? mark : 0;
}

void Sidecar::set_mark(std::int64_t mark) const {
    if (::pwrite(descriptor_, &mark, sizeof mark, 0) != sizeof mark) {
        fail();
    }
}

void Sidecar::fail() const {
    throw ledger_error(path_, std::generic_category().message(errno),
                       "keep the ledger in a writable folder on a local disk with free space");
}

}  // namespace epd
