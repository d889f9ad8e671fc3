// Netpbm bitmaps, plain (P1) and raw (P4). A 1 is black.

#include <algorithm>
#include <charconv>

#include "core/image/decode.hpp"

namespace epd {
namespace {

constexpr std::string_view white_space = " \t\r\n\v\f";
constexpr Rgba black{0, 0, 0};

void skip_comment(std::string_view& rest) {
    if (rest.starts_with('#')) {
        rest.remove_prefix(std::min(rest.find_first_of("\r\n"), rest.size()));
    }
}

void skip_blanks(std::string_view& rest) {
    skip_comment(rest);
    while (!rest.empty() && white_space.find(rest.front()) != std::string_view::npos) {
        rest.remove_prefix(1);
        skip_comment(rest);
    }
}

std::int64_t take_number(std::string_view& rest) {
    skip_blanks(rest);
    std::int64_t value = 0;
    const auto [end, failure] = std::from_chars(rest.data(), rest.data() + rest.size(), value);
    if (failure != std::errc{}) {
        throw damaged("PBM", "it does not start with a width and a height");
    }
    rest.remove_prefix(static_cast<std::size_t>(end - rest.data()));
    return value;
}

Raster take_plain(std::string_view& rest, int width, int height) {
    if (rest.size() / static_cast<std::size_t>(width) < static_cast<std::size_t>(height)) {
        throw damaged("PBM", "it is cut short");
    }
    Raster raster(width, height);
    for (int y = 0; y < height; ++y) {
        for (int x = 0; x < width; ++x) {
            skip_blanks(rest);
            if (rest.starts_with('1')) {
                raster.set(x, y, black);
            } else if (!rest.starts_with('0')) {
                throw damaged("PBM", rest.empty() ? "it is cut short" : "a pixel is neither 0 nor 1");
            }
            rest.remove_prefix(1);
        }
    }
    return raster;
}

Raster take_raw(std::string_view& rest, int width, int height) {
    const std::size_t row_size = (static_cast<std::size_t>(width) + 7) / 8;
    const std::size_t size = row_size * static_cast<std::size_t>(height);
    skip_comment(rest);
    // One white-space character ends the header, but programs on Windows write two.
    const std::size_t gap = rest.starts_with("\r\n") && rest.size() >= size + 2 ? 2 : 1;
    if (rest.size() < gap + size) {
        throw damaged("PBM", "it is cut short");
    }
    if (white_space.find(rest.front()) == std::string_view::npos) {
        throw damaged("PBM", "no white space follows the height");
    }
    rest.remove_prefix(gap);

    Raster raster(width, height);
    for (int y = 0; y < height; ++y, rest.remove_prefix(row_size)) {
        for (int x = 0; x < width; ++x) {
            if ((low_byte(rest[static_cast<std::size_t>(x / 8)]) & (0x80 >> (x % 8))) != 0) {
                raster.set(x, y, black);
            }
        }
    }
    return raster;
}

}  // namespace

Raster decode_pbm(std::string_view file) {
    std::string_view rest = file.substr(2);
    const std::int64_t width = take_number(rest);
    const std::int64_t height = take_number(rest);
    check_picture_size(width, height);
    const auto take_pixels = file.starts_with("P1") ? take_plain : take_raw;
    Raster raster = take_pixels(rest, static_cast<int>(width), static_cast<int>(height));
    skip_blanks(rest);
    if (!rest.empty()) {
        throw damaged("PBM", "it has more pixels than its size says");
    }
    return raster;
}

}  // namespace epd
