#include "core/image/decode.hpp"
#include "tests/core/image/pictures.hpp"
#include "tests/support/catch.hpp"

namespace epd::test {
namespace {

using namespace std::string_literals;

constexpr Canvas sample_canvas{11, 3, Colours::with_red};

std::vector<std::string> samples(std::string_view prefix) {
    std::vector<std::string> names;
    for (const auto& entry : std::filesystem::directory_iterator(source_dir() / "tests/core/image/samples")) {
        if (const std::string name = entry.path().filename(); name.starts_with(prefix)) {
            names.push_back(name);
        }
    }
    REQUIRE(names.size() >= 8);
    return names;
}

Error picture_refusal(const std::string& file) {
    return error_of([&] { return decode_picture(Bytes(file.begin(), file.end())); });
}

std::string number(std::int64_t value, int size, ByteOrder order = ByteOrder::little) {
    std::string bytes;
    for (int i = 0; i < size; ++i) {
        bytes += static_cast<char>(value >> (8 * (order == ByteOrder::little ? i : size - 1 - i)));
    }
    return bytes;
}

/// Up to 8 bits it has a palette of black, white and red.
std::string bmp(int width, int height, int depth, int compression, const std::string& pixels) {
    const std::string palette = depth <= 8 ? number(0, 4) + number(0xFFFFFF, 4) + number(0xFF0000, 4) : "";
    return "BM" + std::string(8, '\0') + number(54 + std::ssize(palette), 4) + number(40, 4) +
           number(width, 4) + number(height, 4) + number(1, 2) + number(depth, 2) + number(compression, 4) +
           std::string(20, '\0') + palette + pixels;
}

std::string with_app1(const std::string& jpeg, const std::string& segment) {
    return jpeg.substr(0, 2) + "\xFF\xE1" + number(std::ssize(segment) + 2, 2, ByteOrder::big) + segment +
           jpeg.substr(2);
}

std::string exif(int orientation, ByteOrder order) {
    const auto entry = [&](int tag, int value) {
        return number(tag, 2, order) + number(3, 2, order) + number(1, 4, order) + number(value, 2, order) +
               "\0\0"s;
    };
    return "Exif\0\0"s + (order == ByteOrder::little ? "II" : "MM") + number(42, 2, order) +
           number(8, 4, order) + number(2, 2, order) + entry(0x0100, 11) + entry(0x0112, orientation) +
           number(0, 4);
}

}  // namespace

TEST_CASE("every form of a picture gives the same pixels") {
    for (const std::string& name : samples("mono-")) {
        INFO(name);
        CHECK(drawn(sample(name), sample_canvas) == "##........./#........../..........#");
    }
    for (const std::string& name : samples("colour-")) {
        INFO(name);
        CHECK(drawn(sample(name), sample_canvas) == "##........./#.......r../..........#");
    }
}

TEST_CASE("a 16-bit PNG has the brightness that a viewer shows") {
    CHECK(drawn(sample("greys16.png"), {2, 1}) == "#.");
}

TEST_CASE("a picture that is cut short anywhere is refused") {
    for (const std::string& name : samples(each_of({"mono-", "colour-"}))) {
        const std::string file = sample(name);
        // The white space that ends a plain PBM is not part of the picture.
        const std::size_t needed = file.starts_with("P1") ? file.find_last_of("01") + 1 : file.size();
        for (std::size_t size = 0; size < needed; ++size) {
            INFO(name << " cut to " << size);
            REQUIRE(picture_refusal(file.substr(0, size)).outcome() == Outcome::invalid);
        }
    }
}

TEST_CASE("damage inside the pixel data is refused") {
    std::string png = sample("colour-rgb.png");
    png[png.find("IDAT") + 10] ^= 0x10;
    CHECK_THAT(picture_refusal(png).what(), contains("the PNG file is damaged"));

    std::string jpeg = sample("colour-baseline.jpg");
    jpeg.erase(jpeg.size() - 42, 40);
    CHECK_THAT(picture_refusal(jpeg).what(), contains("the JPEG file is damaged"));

    CHECK_THAT(picture_refusal(bmp(1, 1, 8, 0, "\7\0\0\0"s)).what(), contains("not in its palette"));
    CHECK_THAT(picture_refusal(bmp(2, 1, 8, 1, "\11\0\0\1"s)).what(), contains("leaves the picture"));
    CHECK_THAT(picture_refusal(bmp(2, 1, 0, 4, "....")).what(), contains("compression 4"));
    CHECK_THAT(picture_refusal("P1 2 1 0 2").what(), contains("neither 0 nor 1"));
    CHECK_THAT(picture_refusal("P1 2 1 0 1 1").what(), contains("more pixels"));
    CHECK_THAT(picture_refusal("P1 0 1").what(), contains("no pixels"));
    CHECK_THAT(picture_refusal("GIF89a").what(), contains("not a PNG, BMP, JPEG or PBM"));
}

TEST_CASE("the limit of 64 megapixels is checked from the header") {
    std::string png = sample("colour-rgb.png");
    png.replace(16, 8, number(8001, 4, ByteOrder::big) + number(8000, 4, ByteOrder::big));
    std::string jpeg = sample("colour-baseline.jpg");
    jpeg.replace(jpeg.find("\xFF\xC0") + 5, 4,
                 number(8000, 2, ByteOrder::big) + number(8001, 2, ByteOrder::big));
    for (const std::string& file : {png, jpeg, bmp(8001, 8000, 8, 1, "\0\1"s), "P4 8001 8000 "s}) {
        CHECK_THAT(picture_refusal(file).what(), contains("8001x8000 is over the limit of 64 megapixels"));
    }
    CHECK_THAT(picture_refusal("P4 8000 8000 ").what(), contains("cut short"));
    CHECK_THAT(picture_refusal("P4 4294967297 4294967297 ").what(), contains("64 megapixels"));
}

TEST_CASE("a picture file over 64 MiB is refused") {
    TempDir folder;
    const Path path = folder.write("large.png", sample("colour-rgb.png"));
    resize_file(path, max_picture_size + 1);
    InputFiles files;
    CHECK_THAT(error_of([&] { return load_picture(files, path, sample_canvas, {}); }).what(),
               contains("64 MiB"));
}

TEST_CASE("the BMP forms that ImageMagick does not write") {
    constexpr Canvas small{3, 2, Colours::with_red};
    CHECK(drawn(bmp(3, -2, 8, 0, "\0\1\2\0\1\1\0\0"s), small) == "#.r/..#");
    CHECK(drawn(bmp(3, 2, 4, 2, "\3\x02\0\0\0\3\x12\0\0\1"s), small) == ".r#/#r#");
    CHECK(drawn(bmp(3, 2, 8, 1, "\0\2\2\1\1\0\0\1"s), small) == "..#/...");
    CHECK(drawn(bmp(2, 1, 16, 0, number(0x7C00, 2) + number(0x7FFF, 2)), {2, 1, Colours::with_red}) == "r.");
    // An unused fourth byte, and then one that holds alpha.
    CHECK(drawn(bmp(2, 1, 32, 0, number(0, 4) + number(0xFFFFFF, 4)), {2, 1}) == "#.");
    CHECK(drawn(bmp(2, 1, 32, 0, number(0x40000000, 4) + number(0xC0000000, 4)), {2, 1}) == ".#");
}

TEST_CASE("PBM files as people and Windows programs write them") {
    const std::string file =
        each_of({"P1\n# a comment 9 9\n3 # another\n2\n101\n010\n"s, "P1\r\n3 2\r\n1 0 1\r\n0 1 0\r\n"s,
                 "\xEF\xBB\xBFP1 3 2 101010"s, "P4\n#c\n3 2\n\xBF\x40"s, "P4\r\n3 2\r\n\xA0\x40"s});
    CHECK(drawn(file, {3, 2}) == "#.#/.#.");
}

TEST_CASE("a raw PBM may start with pixels that look like white space") {
    CHECK(drawn("P4 8 2\n\n#", {8, 2}) == "....#.#./..#...##");
}

TEST_CASE("a JPEG is turned upright by each EXIF orientation") {
    // Where the stored picture's first pixel and its red pixel at (8,1) come to lie.
    const auto [orientation, first_x, first_y, red_x, red_y] = each_row<int, int, int, int, int>({
        {1, 0, 0, 8, 1},
        {2, 10, 0, 2, 1},
        {3, 10, 2, 2, 1},
        {4, 0, 2, 8, 1},
        {5, 0, 0, 1, 8},
        {6, 2, 0, 1, 8},
        {7, 2, 10, 1, 2},
        {8, 0, 10, 1, 2},
    });
    const ByteOrder order = each_of({ByteOrder::little, ByteOrder::big});
    const std::string file =
        with_app1(with_app1(sample("colour-baseline.jpg"), exif(orientation, order)), "XMP");
    const Canvas upright = orientation <= 4 ? sample_canvas : Canvas{3, 11, Colours::with_red};
    const std::string pixels = drawn(file, upright);
    const auto at = [&](int x, int y) {
        return pixels.at(static_cast<unsigned>(y * (upright.width + 1) + x));
    };
    INFO(orientation << ": " << pixels);
    CHECK(at(first_x, first_y) == '#');
    CHECK(at(first_x == 0 ? 1 : first_x - 1, first_y) == '#');
    CHECK(at(red_x, red_y) == 'r');
}

TEST_CASE("the options apply after the EXIF orientation") {
    const std::string file = with_app1(sample("colour-baseline.jpg"), exif(5, ByteOrder::big));
    CHECK(drawn(file, sample_canvas, {.rotate_degrees = 90, .mirror = true}) ==
          "##........./#.......r../..........#");
}

TEST_CASE("EXIF data that makes no sense leaves the picture as stored") {
    const std::string segment =
        each_of({exif(0, ByteOrder::big), exif(9, ByteOrder::big), exif(6, ByteOrder::big).substr(0, 30),
                 "Exif\0\0II*\0\xFF\xFF\xFF\xFF"s});
    CHECK(drawn(with_app1(sample("colour-baseline.jpg"), segment), sample_canvas) ==
          "##........./#.......r../..........#");
}

}  // namespace epd::test
