#include "core/system/mounts.hpp"

#include <algorithm>
#include <array>
#include <fstream>
#include <sstream>

#include <fmt/core.h>
#include <linux/magic.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <sys/vfs.h>

namespace epd {
namespace {

struct FileSystem {
    std::uint32_t magic;
    std::string_view name;
};

// Older headers lack the numbers that are spelled out.
constexpr std::uint32_t fuse_magic = 0x65735546;
constexpr auto networked = std::to_array<FileSystem>({
    {NFS_SUPER_MAGIC, "NFS"},
    {SMB_SUPER_MAGIC, "SMB"},
    {0xFF534D42, "SMB"},
    {0xFE534D42, "SMB"},
    {V9FS_MAGIC, "9P"},
    {0x00C36400, "Ceph"},
    {AFS_SUPER_MAGIC, "AFS"},
    {AFS_FS_MAGIC, "AFS"},
});
constexpr auto networked_fuse = std::to_array<std::string_view>(
    {"fuse.sshfs", "fuse.rclone", "fuse.glusterfs", "fuse.s3fs", "fuse.gvfsd-fuse", "fuse.ceph-fuse"});

}  // namespace

std::optional<std::string> network_file_system(std::uint32_t magic, std::string_view device,
                                               std::istream& mounts) {
    if (const auto* found = std::ranges::find(networked, magic, &FileSystem::magic);
        found != networked.end()) {
        return std::string(found->name);
    }
    for (std::string line; magic == fuse_magic && std::getline(mounts, line);) {
        std::istringstream words(line);
        std::string word;
        if (words >> word >> word >> word && word == device) {
            while (words >> word && word != "-") {
            }
            if (words >> word && std::ranges::count(networked_fuse, word) > 0) {
                return word;
            }
        }
    }
    return std::nullopt;
}

std::optional<std::string> network_file_system(const Path& path) {
    struct statfs system {};
    struct stat file {};
    if (::statfs(path.c_str(), &system) != 0 || ::stat(path.c_str(), &file) != 0) {
        return std::nullopt;
    }
    std::ifstream mounts("/proc/self/mountinfo");
    return network_file_system(static_cast<std::uint32_t>(system.f_type),
                               fmt::format("{}:{}", major(file.st_dev), minor(file.st_dev)), mounts);
}

}  // namespace epd
