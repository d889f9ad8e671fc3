#include "core/records/output_file.hpp"

#include <cerrno>
#include <cstdio>

#include <fmt/core.h>

#include "core/error.hpp"
#include "core/records/spelling.hpp"
#include "core/text/files.hpp"

namespace epd {

namespace fs = std::filesystem;

OutputFile::OutputFile(const fs::path& path) : path_(path) {
    check_writable(path);
    std::error_code ignored;
    // /dev/stdout may lead to a plain file, which the shell has open.
    const bool descriptor = path.string().starts_with("/dev/std") || path.parent_path().filename() == "fd";
    if (!fs::is_other(path, ignored) && !(descriptor && fs::is_symlink(path, ignored))) {
        path_ = fs::weakly_canonical(path, ignored);
        draft_ = path_.parent_path() / (".epdflash-" + random_uid());
    }
    stream_.open(draft_.empty() ? path_ : draft_, std::ios::binary | std::ios::app);
    if (const fs::file_status old = fs::status(path_, ignored); !draft_.empty() && fs::exists(old)) {
        fs::permissions(draft_, old.permissions(), ignored);
    }
}

OutputFile::~OutputFile() {
    std::error_code ignored;
    fs::remove(draft_, ignored);
}

std::ostream& OutputFile::stream() {
    if (!stream_) {
        fail();
    }
    return stream_;
}

void OutputFile::close() {
    stream_.close();
    if (!stream_ || (!draft_.empty() && std::rename(draft_.c_str(), path_.c_str()) != 0)) {
        fail();
    }
}

void OutputFile::fail() const {
    throw Error(Outcome::station_error, "write-failed",
                fmt::format("cannot write {}: {}", path_.string(), std::generic_category().message(errno)),
                "check the disk, or write somewhere else");
}

}  // namespace epd
