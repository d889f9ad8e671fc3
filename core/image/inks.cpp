#include "core/image/inks.hpp"

#include <algorithm>
#include <array>

namespace epd {
namespace {

constexpr int full_scale = 255;
constexpr int half = 128;

/// Luma, as in ITU-R BT.601.
int brightness(Rgba colour) {
    return (299 * colour.r + 587 * colour.g + 114 * colour.b + 500) / 1000;
}

/// How much of a colour lies on the hues from red to yellow.
int warmth(Rgba colour) {
    return std::max(0, colour.r - colour.b - std::max(0, colour.g - colour.r));
}

/// How much of each Ink makes up a colour; together they are `full_scale`.
using Shares = std::array<float, 3>;

Shares shares_of(Rgba colour, Colours colours) {
    int accent = 0;
    int accent_brightness = 0;
    if (colours != Colours::black_white) {
        const bool red = colours == Colours::with_red;
        const int own = std::max(
            0, red ? colour.r - std::max(colour.g, colour.b) : std::min(colour.r, colour.g) - colour.b);
        // The other warm hue counts only as far as it is vivid: a yellow logo turns red, but a face does not.
        const int warm = warmth(colour);
        accent = own + (warm - own) * warm * warm / (full_scale * full_scale);
        accent_brightness = brightness(red ? Rgba{full_scale, 0, 0} : Rgba{full_scale, full_scale, 0});
    }
    const int white =
        std::clamp(brightness(colour) - accent * accent_brightness / full_scale, 0, full_scale - accent);
    return {static_cast<float>(white), static_cast<float>(full_scale - white - accent),
            static_cast<float>(accent)};
}

void add(Shares& to, const Shares& more, float weight) {
    for (std::size_t ink = 0; ink < to.size(); ++ink) {
        to[ink] += more[ink] * weight;
    }
}

}  // namespace

Picture to_nearest_inks(const Raster& raster, Colours colours) {
    Picture picture(raster.width(), raster.height());
    for (int y = 0; y < raster.height(); ++y) {
        for (int x = 0; x < raster.width(); ++x) {
            const Rgba colour = raster.at(x, y);
            if (colours != Colours::black_white && warmth(colour) >= half) {
                picture.set(x, y, Ink::accent);
            } else if (brightness(colour) < half) {
                picture.set(x, y, Ink::black);
            }
        }
    }
    return picture;
}

Picture to_dithered_inks(const Raster& raster, Colours colours) {
    Picture picture(raster.width(), raster.height());
    // The error owed to each pixel of this row and the next, with a spare place at either end.
    std::vector<Shares> owed(static_cast<std::size_t>(raster.width()) + 2);
    for (int y = 0; y < raster.height(); ++y) {
        std::vector<Shares> below(owed.size());
        // Rows run in turn to the right and to the left, which avoids diagonal streaks.
        const bool rightward = y % 2 == 0;
        for (int i = 0; i < raster.width(); ++i) {
            const int x = rightward ? i : raster.width() - 1 - i;
            const auto here = static_cast<std::size_t>(x) + 1;
            const std::size_t ahead = rightward ? here + 1 : here - 1;
            const std::size_t behind = rightward ? here - 1 : here + 1;

            Shares wanted = shares_of(raster.at(x, y), colours);
            if (std::ranges::max(wanted) < full_scale) {
                add(wanted, owed[here], 1);
            }
            auto* const most = std::ranges::max_element(wanted);
            picture.set(x, y, static_cast<Ink>(most - wanted.begin()));
            *most -= full_scale;
            add(owed[ahead], wanted, 7.0F / 16);
            add(below[behind], wanted, 3.0F / 16);
            add(below[here], wanted, 5.0F / 16);
            add(below[ahead], wanted, 1.0F / 16);
        }
        owed = std::move(below);
    }
    return picture;
}

}  // namespace epd
