#include "core/system/filesystem.hpp"

#include <array>
#include <cerrno>
#include <fstream>
#include <system_error>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/base/ascii.hpp"
#include "core/base/error.hpp"
#include "core/system/descriptor.hpp"

namespace epd {
namespace {

constexpr std::chrono::seconds pipe_patience{10};

Error unreadable(const Path& path, std::string_view why, std::string hint) {
    return invalid(fmt::format("cannot read {}: {}", path.string(), why), std::move(hint));
}

Error unreadable(const Path& path, int number) {
    return unreadable(path, errno_text(number),
                      number == EACCES ? "check the file's permissions" : "check the path");
}

Error too_large(const Path& path, std::size_t limit) {
    const std::size_t mebibyte = std::size_t{1} << 20U;
    const std::string size =
        limit % mebibyte == 0 ? fmt::format("{} MiB", limit / mebibyte) : fmt::format("{} bytes", limit);
    return unreadable(path, "it is larger than the limit of " + size, "check that it is the right file");
}

Bytes read_to_end(const Path& path, std::size_t limit) {
    // Without O_NONBLOCK, opening a pipe would wait for a writer for ever.
    const Descriptor file(path, O_RDONLY | O_NONBLOCK);
    if (!file.is_open()) {
        throw unreadable(path, errno);
    }
    Bytes contents;
    std::array<std::uint8_t, 65536> block{};
    while (const ssize_t count = ::read(file.get(), block.data(), block.size())) {
        if (count > 0) {
            contents.insert(contents.end(), block.begin(), block.begin() + count);
            if (contents.size() > limit) {
                throw too_large(path, limit);
            }
        } else if (errno == EAGAIN) {
            if (!await_descriptor(file.get(), Readiness::to_read, pipe_patience)) {
                throw unreadable(path, "it is a pipe that has gone silent", "save the data to a file first");
            }
        } else if (errno != EINTR) {
            throw unreadable(path, errno);
        }
    }
    return contents;
}

}  // namespace

Bytes read_file(const Path& path, std::size_t limit) {
    if (path.empty()) {
        throw invalid("a file name is empty", "name a file");
    }
    struct stat status {};
    if (::stat(path.c_str(), &status) != 0) {
        throw unreadable(path, errno);
    }
    if (!S_ISREG(status.st_mode) && !S_ISFIFO(status.st_mode)) {
        throw unreadable(path, S_ISDIR(status.st_mode) ? "it is a folder" : "it is a device", "name a file");
    }
    if (static_cast<std::uintmax_t>(status.st_size) > limit) {
        throw too_large(path, limit);
    }
    Bytes contents = read_to_end(path, limit);
    if (S_ISFIFO(status.st_mode) && contents.empty()) {
        throw unreadable(path, "it is a pipe with nothing in it", "save the data to a file first");
    }
    return contents;
}

std::string first_bytes(const Path& path, std::size_t count) {
    std::error_code unreadable;
    const Descriptor file = is_regular_file(path, unreadable) ? Descriptor(path, O_RDONLY) : Descriptor();
    std::string bytes(count, '\0');
    const ssize_t size = file.is_open() ? ::read(file.get(), bytes.data(), count) : 0;
    bytes.resize(size > 0 ? static_cast<std::size_t>(size) : 0);
    return bytes;
}

Path folder_of(const Path& path) {
    return path.has_parent_path() ? path.parent_path() : Path(".");
}

Path end_of_links(Path path) {
    constexpr int max_links = 40;
    std::error_code ignored;
    for (int link = 0; link < max_links && is_symlink(path, ignored) &&
                       !canonical(folder_of(path), ignored).string().starts_with("/proc/");
         ++link) {
        path = folder_of(path) / read_symlink(path, ignored);
    }
    return path;
}

bool may_write(const Path& path) {
    return ::access(path.c_str(), W_OK) == 0;
}

bool is_own(const Path& path) {
    struct stat status {};
    return ::stat(path.c_str(), &status) == 0 && status.st_uid == ::geteuid();
}

std::string place_of(const Path& path) {
    std::string machine;
    std::ifstream("/etc/machine-id") >> machine;
    std::array<char, 256> host{};
    ::gethostname(host.data(), host.size() - 1);
    struct statx file {};
    ::statx(AT_FDCWD, path.c_str(), 0, STATX_INO | STATX_BTIME, &file);
    const std::string place = fmt::format("{} {} {} {}.{}", machine, host.data(), file.stx_ino,
                                          file.stx_btime.tv_sec, file.stx_btime.tv_nsec);
    return sha256(Bytes(place.begin(), place.end()));
}

std::string errno_text(int number) {
    return to_lower(std::generic_category().message(number));
}

}  // namespace epd
