#include "core/system/mounts.hpp"

#include <sstream>

#include "tests/support/catch.hpp"

namespace epd::test {

TEST_CASE("a network file system is told from a local one") {
    const auto kind = [](std::uint32_t magic, std::string_view device) {
        std::istringstream mounts(
            "61 29 0:51 / /mnt/line rw,nosuid shared:7 - fuse.sshfs office:/ rw\n"
            "62 29 0:52 / /mnt/stick rw - fuse.exfat /dev/sdb1 rw\n");
        return network_file_system(magic, device, mounts).value_or("local");
    };
    CHECK(kind(0x6969, "0:60") == "NFS");
    CHECK(kind(0xFE534D42, "0:60") == "SMB");
    CHECK(kind(0xEF53, "8:1") == "local");
    CHECK(kind(0x65735546, "0:51") == "fuse.sshfs");
    CHECK(kind(0x65735546, "0:52") == "local");
    CHECK_FALSE(network_file_system("/proc"));
}

}  // namespace epd::test
