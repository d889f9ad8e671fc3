#include "core/image/patterns.hpp"

#include <algorithm>

#include "core/error.hpp"
#include "core/image/turn.hpp"

namespace epd {
namespace {

constexpr int checker_square = 8;
constexpr int bar_count = 6;

/// Clipped to the picture, so that every pattern works on a canvas of any size.
void fill(Picture& picture, int left, int top, int width, int height, Ink ink = Ink::black) {
    for (int y = std::max(top, 0); y < std::min(top + height, picture.height()); ++y) {
        for (int x = std::max(left, 0); x < std::min(left + width, picture.width()); ++x) {
            picture.set(x, y, ink);
        }
    }
}

void draw_checker(Picture& picture, int left, int top, int width, int height, int square) {
    for (int row = 0; row * square < height; ++row) {
        for (int column = row % 2; column * square < width; column += 2) {
            fill(picture, left + column * square, top + row * square, square, square);
        }
    }
}

void draw_bars(Picture& picture, bool has_accent) {
    constexpr std::array inks{Ink::black, Ink::white, Ink::accent};
    for (int x = 0; x < picture.width(); ++x) {
        const int bar = x * bar_count / picture.width();
        fill(picture, x, 0, 1, picture.height(),
             inks.at(static_cast<std::size_t>(bar % (has_accent ? 3 : 2))));
    }
}

/// A frame on the outermost pixels, with one tick at the top and then two, three and four going clockwise.
void draw_edges(Picture& picture, int unit) {
    const int width = picture.width();
    const int height = picture.height();
    fill(picture, 0, 0, width, height);
    fill(picture, 1, 1, width - 2, height - 2, Ink::white);

    const int length = 2 * unit;
    const auto tick = [&](int side, int count, int index) {
        return (side - (2 * count - 1) * unit) / 2 + 2 * index * unit;
    };
    fill(picture, tick(width, 1, 0), 0, unit, length);
    for (int i = 0; i < 2; ++i) {
        fill(picture, width - length, tick(height, 2, i), length, unit);
    }
    for (int i = 0; i < 3; ++i) {
        fill(picture, tick(width, 3, i), height - length, unit, length);
    }
    for (int i = 0; i < 4; ++i) {
        fill(picture, 0, tick(height, 4, i), length, unit);
    }
}

void draw_card(Picture& picture, bool has_accent) {
    const int unit = std::max(1, std::min(picture.width(), picture.height()) / 24);
    draw_edges(picture, unit);
    for (int y = 0; y < 5 * unit; ++y) {
        fill(picture, 0, y, 5 * unit - y, 1);  // a solid corner at the origin
    }

    // An F looks different in each of the eight ways that it can be turned and mirrored.
    const int left = picture.width() / 2 - 7 * unit;
    const int top = picture.height() / 2 - 8 * unit;
    fill(picture, left, top, 2 * unit, 16 * unit);
    fill(picture, left, top, 14 * unit, 2 * unit);
    fill(picture, left, top + 5 * unit, 9 * unit, 2 * unit);

    // Single pixels show swapped bits and dead lines; the block shows the third colour.
    draw_checker(picture, left + 4 * unit, top + 11 * unit, 4 * unit, 5 * unit, 1);
    fill(picture, left + 9 * unit, top + 11 * unit, 5 * unit, 5 * unit,
         has_accent ? Ink::accent : Ink::black);
}

}  // namespace

Picture make_pattern(Pattern pattern, const Canvas& canvas, const PictureOptions& options) {
    const Turn turn = Turn::of(options);
    const bool has_accent = canvas.colours != Colours::black_white;
    const int width = turn.swaps_sides() ? canvas.height : canvas.width;
    const int height = turn.swaps_sides() ? canvas.width : canvas.height;
    Picture picture(width, height);
    switch (pattern) {
    case Pattern::white:
        break;
    case Pattern::black:
        fill(picture, 0, 0, width, height);
        break;
    case Pattern::red:
        if (!has_accent) {
            throw unsupported("a black and white panel cannot show the red pattern",
                              "use another pattern, or a profile with colours = \"bwr\" or \"bwy\"");
        }
        fill(picture, 0, 0, width, height, Ink::accent);
        break;
    case Pattern::checker:
        draw_checker(picture, 0, 0, width, height, checker_square);
        break;
    case Pattern::bars:
        draw_bars(picture, has_accent);
        break;
    case Pattern::card:
        draw_card(picture, has_accent);
        break;
    }
    return turn.applied_to(picture);
}

}  // namespace epd
