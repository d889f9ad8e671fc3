#pragma once

#include <cstdint>
#include <optional>

#include "core/system/filesystem.hpp"

namespace epd {

/// The same for every name of one file, and different for any other file that exists at the same time.
struct FileIdentity {
    std::uint64_t device = 0;
    std::uint64_t number = 0;

    bool operator==(const FileIdentity&) const = default;
};

/// Follows links. Nothing if there is no such file.
[[nodiscard]] std::optional<FileIdentity> identity_of(const Path& path);

}  // namespace epd
