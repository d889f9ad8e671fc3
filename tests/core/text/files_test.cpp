#include "core/text/files.hpp"

#include <array>

#include <sys/stat.h>
#include <unistd.h>

#include "core/system/output_file.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace epd::test {
namespace {

using namespace std::string_literals;
namespace fs = std::filesystem;

std::string decoded(const std::string& raw) {
    return decode_text(Bytes(raw.begin(), raw.end()));
}

std::string utf16(std::u16string_view text, bool big_endian) {
    std::string bytes;
    for (const char16_t unit : text) {
        bytes += static_cast<char>(big_endian ? unit >> 8U : unit);
        bytes += static_cast<char>(big_endian ? unit : unit >> 8U);
    }
    return bytes;
}

Error read_refusal(const Path& path) {
    return error_of([&] { return InputFiles().read(path); });
}

}  // namespace

TEST_CASE("byte-order marks and line ends are removed") {
    CHECK(decoded("").empty());
    CHECK(decoded("\xEF\xBB\xBFx\r\ny\rz\n\x1A") == "x\ny\nz\n");
    CHECK(decoded("\xEF\xBB\xBF\xEF\xBB\xBFx\r\n\r\n") == "x\n\n");
    CHECK(decoded("\xFF\xFE\0\0x\0\0\0"s) == "x");
}

TEST_CASE("UTF-16 is read with or without its mark") {
    const bool big_endian = each_of({false, true});
    const std::u16string mark = each_of({u""s, u"\uFEFF"s});
    CHECK(decoded(utf16(mark + u"# 一二三温度 \U0001F600\r\nv = 1\r\n", big_endian)) ==
          "# 一二三温度 \U0001F600\nv = 1\n");
    CHECK(decoded(utf16(mark + u"1", big_endian)) == "1");
}

TEST_CASE("GBK and Windows-1252 are told apart") {
    CHECK(decoded("# \xCE\xC2\xB6\xC8\n") == "# 温度\n");
    CHECK(decoded("# 25\xB0"
                  "C\n") == "# 25°C\n");
    CHECK(decoded("# Gr\xF6\xDF"
                  "e\n") == "# Größe\n");
    CHECK(decoded("# caf\xE9 \x96 5 \x80\n") == "# café – 5 €\n");
    // The second byte is a backslash, which would continue a C comment on the next line.
    CHECK(decoded("// \xD5\x5C\n") == "// 誠\n");
}

TEST_CASE("what cannot be decoded is marked and not dropped") {
    CHECK(decoded("波形 größe \xFF") == "波形 größe \uFFFD");
    CHECK(decoded("\xEF\xBB\xBF"
                  "1\xFF"
                  "2") == "1\uFFFD2");
    CHECK(decoded("\xFF\xFE"
                  "1\0"
                  "2"s) == "1\uFFFD");
    CHECK(decoded("1\x81 2") == "1\uFFFD 2");
}

TEST_CASE("files are remembered in the order read") {
    TempDir folder;
    InputFiles files;
    const Path path = folder.write("波形 表/第 1.txt", "a\r\n");
    CHECK(files.read_text(path) == "a\n");
    files.note("built in", "b");
    REQUIRE(files.entries().size() == 2);
    CHECK(files.entries()[0].path == path);
    CHECK(*files.entries()[0].contents == Bytes{'a', '\r', '\n'});
    CHECK(*files.entries()[1].contents == Bytes{'b'});
}

TEST_CASE("what is not a file is refused without waiting") {
    TempDir folder;
    REQUIRE(mkfifo((folder / "pipe").c_str(), 0600) == 0);
    CHECK_THAT(read_refusal(folder / "none").what(), contains("none: no such file"));
    CHECK_THAT(read_refusal(folder.path()).what(), contains("it is a folder"));
    CHECK_THAT(read_refusal("/dev/zero").what(), contains("it is a device"));
    CHECK_THAT(read_refusal(folder / "pipe").what(), contains("a pipe with nothing in it"));
    CHECK(read_refusal("").outcome() == Outcome::invalid);
}

TEST_CASE("a text file may have 4 MiB and no more") {
    TempDir folder;
    const Path path = folder.write("large", "");
    resize_file(path, max_text_size);
    CHECK(InputFiles().read(path).size() == max_text_size);
    resize_file(path, max_text_size + 1);
    CHECK_THAT(read_refusal(path).what(), contains("limit of 4 MiB"));
}

TEST_CASE("a pipe is written directly and read up to the limit") {
    std::array<int, 2> ends{};
    REQUIRE(pipe(ends.data()) == 0);
    const auto name = [&](std::size_t end) { return Path("/dev/fd") / std::to_string(ends.at(end)); };
    write_file(name(1), "too long");
    CHECK_THAT(error_of([&] { return InputFiles().read(name(0), 4); }).what(), contains("limit of 4 bytes"));
    write_file(name(1), "abc");
    close(ends[1]);
    CHECK(InputFiles().read_text(name(0)) == "abc");
    close(ends[0]);
}

}  // namespace epd::test
