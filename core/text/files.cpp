#include "core/text/files.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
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
    Descriptor(const Path& path, int flags) : number_(::open(path.c_str(), flags | O_CLOEXEC | O_NOCTTY)) {}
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

}  // namespace

std::string errno_text(int number) {
    return to_lower(std::generic_category().message(number));
}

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
    for (const Entry& input : entries_) {
        check_not_input(output, input.path);
    }
}

void check_not_input(const Path& output, const Path& input) {
    if (std::error_code missing;
        fs::equivalent(input, output, missing) && fs::is_regular_file(output, missing)) {
        throw invalid(fmt::format("writing {} would overwrite a file that is being read", output.string()),
                      "name another file");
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

}  // namespace epd
