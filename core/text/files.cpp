#include "core/text/files.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <cstdio>
#include <system_error>

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/error.hpp"
#include "core/text/names.hpp"

namespace epd {
namespace {

namespace fs = std::filesystem;

constexpr int pipe_patience_ms = 10'000;

class Descriptor {
public:
    Descriptor(const Path& path, int flags)
        : number_(::open(path.c_str(), flags | O_CLOEXEC | O_NOCTTY, 0666)) {}
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor() {
        if (is_open()) {
            ::close(number_);
        }
    }

    [[nodiscard]] bool is_open() const { return number_ >= 0; }
    [[nodiscard]] int get() const { return number_; }

private:
    int number_;
};

std::string reason(int number) {
    return to_lower(std::generic_category().message(number));
}

Error unreadable(const Path& path, std::string_view why, std::string hint) {
    return invalid(fmt::format("cannot read {}: {}", path.string(), why), std::move(hint));
}

Error unreadable(const Path& path, int number) {
    return unreadable(path, reason(number),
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
            pollfd waiting{.fd = file.get(), .events = POLLIN};
            if (::poll(&waiting, 1, pipe_patience_ms) == 0) {
                throw unreadable(path, "it is a pipe that has gone silent", "save the data to a file first");
            }
        } else if (errno != EINTR) {
            throw unreadable(path, errno);
        }
    }
    return contents;
}

Path folder_of(const Path& path) {
    return path.has_parent_path() ? path.parent_path() : Path(".");
}

struct Destination {
    Path path;
    /// A device, a pipe or an open descriptor, which must not be replaced.
    bool stream = false;
};

/// Follows links, so that they survive the writing. /dev/stdout leads through /proc.
Destination destination_of(Path path) {
    constexpr int max_links = 40;
    std::error_code ignored;
    for (int link = 0; link < max_links && fs::is_symlink(path, ignored); ++link) {
        if (fs::canonical(folder_of(path), ignored).string().starts_with("/proc/")) {
            return {path, true};
        }
        path = folder_of(path) / fs::read_symlink(path, ignored);
    }
    return {path, fs::is_other(path, ignored)};
}

bool write_all(const Descriptor& file, ByteView contents) {
    while (file.is_open() && !contents.empty()) {
        const ssize_t count = ::write(file.get(), contents.data(), contents.size());
        if (count < 0 && errno != EINTR) {
            return false;
        }
        contents = contents.subspan(static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
    }
    return file.is_open();
}

/// Each returns 0, or the errno of the failure.
int write_stream(const Path& path, ByteView contents) {
    const Descriptor file(path, O_WRONLY | O_APPEND);
    return write_all(file, contents) ? 0 : errno;
}

int replace(const Path& path, ByteView contents) {
    static std::atomic<unsigned> counter;
    const Path draft = folder_of(path) / fmt::format(".epdflash-{}-{}.tmp", ::getpid(), counter++);
    ::unlink(draft.c_str());  // left by a killed process that had this number
    const Descriptor file(draft, O_WRONLY | O_CREAT | O_EXCL);
    if (struct stat old{}; file.is_open() && ::stat(path.c_str(), &old) == 0) {
        ::fchmod(file.get(), old.st_mode & ACCESSPERMS);
    }
    if (write_all(file, contents) && ::fsync(file.get()) == 0 && ::rename(draft.c_str(), path.c_str()) == 0) {
        return 0;
    }
    const int failure = errno;
    ::unlink(draft.c_str());
    return failure;
}

}  // namespace

Bytes InputFiles::read(const Path& path, std::size_t limit) {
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
    entries_.push_back({path, contents});
    return contents;
}

std::string InputFiles::read_text(const Path& path) {
    const Bytes contents = read(path);
    try {
        return decode_text(contents);
    } catch (const Error& error) {
        throw error.at(path.string());
    }
}

void InputFiles::note(const Path& name, std::string_view contents) {
    entries_.push_back({name, Bytes(contents.begin(), contents.end())});
}

void InputFiles::protect_from(const Path& output) const {
    std::error_code missing;
    for (const Entry& input : entries_) {
        if (fs::equivalent(input.path, output, missing) && fs::is_regular_file(output, missing)) {
            throw invalid(
                fmt::format("writing {} would overwrite a file that is being read", output.string()),
                "name another file");
        }
    }
}

Path resolve_path(const Path& folder, std::string_view written) {
    std::string with_slashes(written);
    std::ranges::replace(with_slashes, '\\', '/');
    std::error_code ignored;
    const bool only_with_slashes =
        !fs::exists(folder / written, ignored) && fs::exists(folder / with_slashes, ignored);
    return only_with_slashes ? folder / with_slashes : folder / written;
}

void check_writable(const Path& path) {
    if (path.empty()) {
        throw invalid("a file name is empty", "name a file");
    }
    const auto refusal = [&](std::string_view why, std::string hint) {
        return invalid(fmt::format("cannot write {}: {}", path.string(), why), std::move(hint));
    };
    const auto [target, stream] = destination_of(path);
    std::error_code ignored;
    if (fs::is_directory(target, ignored) || !target.has_filename()) {
        throw refusal("it names a folder", "add a file name");
    }
    if (::access(target.c_str(), W_OK) != 0 && errno != ENOENT) {
        throw refusal(reason(errno), "check the path and its permissions");
    }
    if (!stream && ::access(folder_of(target).c_str(), W_OK | X_OK) != 0) {
        throw errno == ENOENT ? refusal("its folder does not exist", "make the folder first")
                              : refusal(reason(errno), "check the folder's permissions");
    }
}

void write_file(const Path& path, ByteView contents) {
    check_writable(path);
    const auto [target, stream] = destination_of(path);
    if (const int failure = stream ? write_stream(target, contents) : replace(target, contents)) {
        throw Error(Outcome::station_error, "write-failed",
                    fmt::format("cannot write {}: {}", path.string(), reason(failure)),
                    "check the disk, or write somewhere else");
    }
}

void write_file(const Path& path, std::string_view contents) {
    write_file(path, ByteView(reinterpret_cast<const std::uint8_t*>(contents.data()), contents.size()));
}

}  // namespace epd
