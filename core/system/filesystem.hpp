#pragma once

#include <cstddef>
#include <filesystem>
#include <string>

#include "core/base/bytes.hpp"

namespace epd {

using Path = std::filesystem::path;

/// Refuses a file over `limit` bytes without reading it whole. A pipe is read; a device is refused. Every
/// failure is an invalid-input Error that names the file.
[[nodiscard]] Bytes read_file(const Path& path, std::size_t limit);

/// At most `count` of them. Empty for all but a regular file that can be read.
[[nodiscard]] std::string first_bytes(const Path& path, std::size_t count);

/// "." for a bare name.
[[nodiscard]] Path folder_of(const Path& path);
/// Where a symbolic link leads, even if nothing is there yet. It stops at a link of /proc, such as the one
/// that /dev/stdout leads to.
[[nodiscard]] Path end_of_links(Path path);

[[nodiscard]] bool may_write(const Path& path);
/// Whether it belongs to the user of this process.
[[nodiscard]] bool is_own(const Path& path);

/// Differs between a file and any copy of it, on this machine or another.
[[nodiscard]] std::string place_of(const Path& path);

/// "no such file or directory".
[[nodiscard]] std::string errno_text(int number);

}  // namespace epd
