#include "core/system/output_file.hpp"

#include <fstream>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/system/line_outlet.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace epd::test {

namespace fs = std::filesystem;

TEST_CASE("writing keeps a link and the permissions and leaves nothing else behind") {
    TempDir folder;
    const Path target = folder.write("target", "old and longer");
    permissions(target, fs::perms::owner_read | fs::perms::owner_write);
    fs::create_symlink("target", folder / "link");
    write_file(folder / "link", "new");
    CHECK(slurp(target) == "new");
    CHECK(is_symlink(folder / "link"));
    CHECK(status(target).permissions() == (fs::perms::owner_read | fs::perms::owner_write));
    CHECK(std::distance(fs::directory_iterator(folder.path()), {}) == 2);
}

TEST_CASE("a file that the shell opened for output is added to and not replaced") {
    TempDir folder;
    const Path log = folder.write("log", "before ");
    const int descriptor = open(log.c_str(), O_WRONLY | O_APPEND);
    write_file("/dev/fd/" + std::to_string(descriptor), "after");
    close(descriptor);
    CHECK(slurp(log) == "before after");
}

TEST_CASE("a place that cannot be written is found beforehand") {
    TempDir folder;
    const auto refusal = [](const Path& path) { return error_of([&] { check_writable(path); }); };
    check_writable(folder / "new");
    CHECK(is_empty(folder.path()));
    CHECK_THAT(refusal(folder.path()).what(), contains("names a folder"));
    CHECK_THAT(refusal(folder / "none/new").what(), contains("folder does not exist"));
    CHECK_THAT(refusal(folder.write("file", "") / "new").what(), contains("not a directory"));
}

TEST_CASE("a full disk is a station error") {
    if (is_character_file(Path("/dev/full"))) {
        CHECK(error_of([] { write_file("/dev/full", "x"); }).outcome() == Outcome::station_error);
    }
}

TEST_CASE("an outlet keeps only the newest lines for a reader that comes late", "[threads]") {
    const TempDir folder;
    REQUIRE(::mkfifo((folder / "fifo").c_str(), 0600) == 0);
    std::string heard;
    std::optional<LineOutlet> outlet(std::in_place, folder / "fifo");
    for (int line = 0; line < 100; ++line) {
        outlet->send(std::string(99'999, 'x') + "\n");
    }
    outlet->send("last\n");
    const std::size_t dropped = outlet->dropped();
    std::ifstream reader(folder / "fifo");
    std::jthread closer([&] { outlet.reset(); });
    std::size_t lines = 0;
    for (std::string line; std::getline(reader, line); ++lines) {
        heard = line;
    }
    CHECK(heard == "last");
    CHECK(lines <= 43);
    CHECK(lines + dropped == 101);
}

}  // namespace epd::test
