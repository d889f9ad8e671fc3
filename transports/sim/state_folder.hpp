#pragma once

#include <cstddef>
#include <string_view>

#include "core/text/files.hpp"
#include "transports/sim/facts.hpp"
#include "transports/sim/log.hpp"

namespace epd::sim {

/// Where a module persists. With an empty path nothing is read or written.
class StateFolder {
public:
    /// Makes the folder and its `chip` file.
    StateFolder(Path path, const Facts& facts, Log& log);

    /// Throws an invalid-input Error if the folder is another chip's or in another format.
    static void check(const Path& path, const Facts& facts);

    [[nodiscard]] bool used() const { return !path_.empty(); }
    /// Empty if there is no such file. One over `limit` bytes is an invalid-input Error.
    [[nodiscard]] Bytes read(const Path& name, std::size_t limit) const;
    /// Whole or not at all. A failure is logged as a violation, as this runs while VPP is being switched off.
    void write(const Path& name, ByteView contents) const;
    void write(const Path& name, std::string_view contents) const;

private:
    Path path_;
    Log* log_;
};

/// Keeps other users out of a state folder.
class FolderLock {
public:
    /// Does nothing for an empty path. A folder in use is a station Error.
    explicit FolderLock(const Path& path);
    FolderLock(const FolderLock&) = delete;
    FolderLock& operator=(const FolderLock&) = delete;
    ~FolderLock();

private:
    int descriptor_ = -1;
};

}  // namespace epd::sim
