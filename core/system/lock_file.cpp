#include "core/system/lock_file.hpp"

#include <cerrno>
#include <system_error>

#include <fcntl.h>
#include <unistd.h>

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

void check_call(bool succeeded) {
    if (!succeeded) {
        throw std::system_error(errno, std::generic_category());
    }
}

}  // namespace

LockFile::LockFile(const Path& path, bool create) : file_(path, create ? O_RDWR | O_CREAT : O_RDONLY) {
    check_call(file_.is_open() || (!create && errno == ENOENT));
}

bool LockFile::try_hold(std::int64_t byte, Sharing sharing) const {
    struct flock lock = byte_lock(sharing == Sharing::shared ? F_RDLCK : F_WRLCK, byte);
    const bool held = ::fcntl(file_.get(), F_OFD_SETLK, &lock) == 0;
    check_call(held || errno == EAGAIN || errno == EACCES);
    return held;
}

void LockFile::release(std::int64_t byte) const noexcept {
    struct flock lock = byte_lock(F_UNLCK, byte);
    ::fcntl(file_.get(), F_OFD_SETLK, &lock);
}

bool LockFile::is_held(std::int64_t byte) const {
    if (!file_.is_open()) {
        return false;
    }
    struct flock lock = byte_lock(F_WRLCK, byte);
    check_call(::fcntl(file_.get(), F_OFD_GETLK, &lock) == 0);
    return lock.l_type != F_UNLCK;
}

std::optional<std::int64_t> LockFile::number() const {
    std::int64_t number = 0;
    return ::pread(file_.get(), &number, sizeof number, 0) == sizeof number ? std::optional{number}
                                                                            : std::nullopt;
}

void LockFile::set_number(std::int64_t number) const {
    check_call(::pwrite(file_.get(), &number, sizeof number, 0) == sizeof number);
}

}  // namespace epd
