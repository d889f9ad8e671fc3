#pragma once

#include <vector>

#include "core/text/files.hpp"

namespace epd {

/// A file with one user ID a line, as text or with `hex` as hex digits. Each comes back as ten bytes. A line
/// that might not be an ID, or repeats one, is an invalid-input Error.
[[nodiscard]] std::vector<Bytes> read_id_list(InputFiles& files, const Path& path, bool hex);

}  // namespace epd
