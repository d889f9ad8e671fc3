#include "core/image/patterns.hpp"

#include <algorithm>

#include "core/base/error.hpp"
#include "core/image/turn.hpp"

namespace epd {
namespace {

constexpr int checker_square = 8;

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

void draw_bars(Picture& picture, Colours colours) {
    std::vector inks{Ink::black, Ink::white};
    if (colours == Colours::with_greys) {
        inks = {four_greys.rbegin(), four_greys.rend()};
    } else if (has_accent(colours)) {
        inks.push_back(Ink::accent);
    }
    const int bars = colours == Colours::with_greys ? 8 : 6;
    for (int x = 0; x < picture.width(); ++x) {
        fill(picture, x, 0, 1, picture.height(),
             inks[static_cast<std::size_t>(x * bars / picture.width()) % inks.size()]);
    }
}

/// A frame on the outermost pixels, with one tick at the top and then two, three and four going clockwise.
void draw_edges(Picture& picture, int stroke) {
    const int width = picture.width();
    const int height = picture.height();
    fill(picture, 0, 0, width, height);
    fill(picture, 1, 1, width - 2, height - 2, Ink::white);

    const int length = 2 * stroke;
    const auto tick = [&](int side, int count, int index) {
        return (side - (2 * count - 1) * stroke) / 2 + 2 * index * stroke;
    };
    fill(picture, tick(width, 1, 0), 0, stroke, length);
    for (int i = 0; i < 2; ++i) {
        fill(picture, width - length, tick(height, 2, i), length, stroke);
    }
    for (int i = 0; i < 3; ++i) {
        fill(picture, tick(width, 3, i), height - length, stroke, length);
    }
    for (int i = 0; i < 4; ++i) {
        fill(picture, 0, tick(height, 4, i), length, stroke);
    }
}

void draw_card(Picture& picture, Colours colours) {
    const int stroke = std::max(1, std::min(picture.width(), picture.height()) / 24);
    draw_edges(picture, stroke);
    for (int y = 0; y < 5 * stroke; ++y) {
        fill(picture, 0, y, 5 * stroke - y, 1);  // a solid corner at the origin
    }

    // An F looks different in each of the eight ways that it can be turned and mirrored.
    const int left = picture.width() / 2 - 7 * stroke;
    const int top = picture.height() / 2 - 8 * stroke;
    fill(picture, left, top, 2 * stroke, 16 * stroke);
    fill(picture, left, top, 14 * stroke, 2 * stroke);
    fill(picture, left, top + 5 * stroke, 9 * stroke, 2 * stroke);

    // Single pixels show swapped bits and dead lines; the block shows the third colour, or the greys.
    draw_checker(picture, left + 4 * stroke, top + 11 * stroke, 4 * stroke, 5 * stroke, 1);
    fill(picture, left + 9 * stroke, top + 11 * stroke, 5 * stroke, 5 * stroke,
         has_accent(colours) ? Ink::accent : Ink::black);
    if (colours == Colours::with_greys) {
        fill(picture, left + 9 * stroke, top + 11 * stroke, 5 * stroke, 2 * stroke, Ink::light);
        fill(picture, left + 9 * stroke, top + 13 * stroke, 5 * stroke, 2 * stroke, Ink::dark);
    }
}

}  // namespace

Picture make_pattern(Pattern pattern, const Canvas& canvas, const PictureOptions& options) {
    const Turn turn = Turn::of(options);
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
        if (!has_accent(canvas.colours)) {
            throw unsupported("a black and white panel cannot show the red pattern",
                              "use another pattern, or a profile with colours = \"bwr\" or \"bwy\"");
        }
        fill(picture, 0, 0, width, height, Ink::accent);
        break;
    case Pattern::checker:
        draw_checker(picture, 0, 0, width, height, checker_square);
        break;
    case Pattern::bars:
        draw_bars(picture, canvas.colours);
        break;
    case Pattern::card:
        draw_card(picture, canvas.colours);
        break;
    }
    return turn.applied_to(picture);
}

}  // namespace epd
