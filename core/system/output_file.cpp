#include "core/system/output_file.hpp"

#include <atomic>
#include <cerrno>
#include <cstdio>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/base/error.hpp"

namespace epd {
namespace {

namespace fs = std::filesystem;

struct Destination {
    Path path;
    /// A device, a pipe or an open descriptor, which must not be replaced.
    bool stream = false;
};

/// Follows links, so that they survive the writing.
Destination destination_of(const Path& path) {
    const Path target = end_of_links(path);
    std::error_code ignored;
    return {target, fs::is_symlink(target, ignored) || fs::is_other(target, ignored)};
}

}  // namespace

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
    if (!descriptor_named(target) && !may_write(target) && errno != ENOENT) {
        throw refusal(errno_text(errno), "check the path and its permissions");
    }
    if (!stream && ::access(folder_of(target).c_str(), W_OK | X_OK) != 0) {
        throw errno == ENOENT ? refusal("its folder does not exist", "make the folder first")
                              : refusal(errno_text(errno), "check the folder's permissions");
    }
}

OutputFile::OutputFile(const Path& path) : name_(path) {
    check_writable(path);
    const Destination destination = destination_of(path);
    target_ = destination.path;
    if (!destination.stream) {
        static std::atomic<unsigned> counter;
        draft_ = folder_of(target_) / fmt::format(".epdflash-{}-{}.tmp", ::getpid(), counter++);
        ::unlink(draft_.c_str());  // left by a killed process that had this number
        descriptor_ = Descriptor(draft_, O_WRONLY | O_CREAT | O_EXCL);
        if (!descriptor_.is_open()) {
            fail();
        }
    }
    stream_.open(destination.stream ? target_ : draft_);
    if (struct stat old{}; !destination.stream && ::stat(target_.c_str(), &old) == 0) {
        ::fchmod(descriptor_.get(), old.st_mode & ACCESSPERMS);
    }
}

OutputFile::~OutputFile() {
    if (descriptor_.is_open()) {
        ::unlink(draft_.c_str());
    }
}

std::ostream& OutputFile::stream() {
    if (!stream_) {
        fail();
    }
    return stream_;
}

void OutputFile::close() {
    stream_.close();
    if (!stream_ || (descriptor_.is_open() &&
                     (::fsync(descriptor_.get()) != 0 || ::rename(draft_.c_str(), target_.c_str()) != 0))) {
        fail();
    }
    if (descriptor_.is_open()) {
        // Or a power cut could undo the rename. The file is in place, even where a folder cannot be synced.
        ::fsync(Descriptor(folder_of(target_), O_RDONLY | O_DIRECTORY).get());
    }
}

void OutputFile::fail() const {
    const int number = stream_.failure() != 0 ? stream_.failure() : errno;
    if (number == ECANCELED) {
        throw Error(Outcome::aborted, Cause::interrupted,
                    fmt::format("interrupted while nothing was reading {}", name_.string()),
                    "start its reader first, or write to a file");
    }
    const std::string reason = errno_text(number == 0 ? EIO : number);
    throw Error(Outcome::station_error, Cause::write_failed,
                fmt::format("cannot write {}: {}", name_.string(), reason),
                "check the disk, or write somewhere else");
}

void write_file(const Path& path, std::string_view contents) {
    OutputFile file(path);
    file.stream() << contents;
    file.close();
}

void write_file(const Path& path, ByteView contents) {
    write_file(path, std::string_view(reinterpret_cast<const char*>(contents.data()), contents.size()));
}

}  // namespace epd
