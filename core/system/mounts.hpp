#pragma once

#include <cstdint>
#include <istream>
#include <optional>
#include <string>
#include <string_view>

#include "core/system/filesystem.hpp"

namespace epd {

/// The kind of file system that holds `path`, such as "NFS", if it is one that works over a network.
[[nodiscard]] std::optional<std::string> network_file_system(const Path& path);

/// The same for the magic number of statfs(2). All of FUSE has one number, so it is looked up by its
/// `device`, "MAJOR:MINOR", in `mounts`, which is in the form of /proc/self/mountinfo.
[[nodiscard]] std::optional<std::string> network_file_system(std::uint32_t magic, std::string_view device,
                                                             std::istream& mounts);

}  // namespace epd
