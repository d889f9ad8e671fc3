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

[[nodiscard]] bool may_write(const Path& path);
/// Whether it belongs to the user of this process.
[[nodiscard]] bool is_own(const Path& path);

/// Differs between a file and any copy of it, on this machine or another.
[[nodiscard]] std::string place_of(const Path& path);

/// "no such file or directory".
[[nodiscard]] std::string errno_text(int number);

}  // namespace epd
