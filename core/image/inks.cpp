#include "core/image/inks.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <vector>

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
    if (has_accent(colours)) {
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

constexpr int grey_step = full_scale / 3;

Ink nearest_grey(int level) {
    return four_greys.at(
        static_cast<std::size_t>(std::clamp((full_scale - level + grey_step / 2) / grey_step, 0, 3)));
}

/// Takes the ink for a pixel that is owed `owed`, and leaves in `owed` what that ink misses by.
Ink take_ink(Rgba colour, Colours colours, Shares& owed) {
    if (colours == Colours::with_greys) {
        const int own = brightness(colour);
        const float wanted = static_cast<float>(own) + (own % grey_step == 0 ? 0 : owed[0]);
        const Ink ink = nearest_grey(static_cast<int>(wanted));
        owed = {wanted - static_cast<float>(full_scale - grey_step * (std::ranges::find(four_greys, ink) -
                                                                      four_greys.begin()))};
        return ink;
    }
    Shares wanted = shares_of(colour, colours);
    if (std::ranges::max(wanted) < full_scale) {
        add(wanted, owed, 1);
    }
    auto* const most = std::ranges::max_element(wanted);
    *most -= full_scale;
    owed = wanted;
    return static_cast<Ink>(most - wanted.begin());
}

}  // namespace

Picture to_nearest_inks(const Raster& raster, Colours colours) {
    Picture picture(raster.width(), raster.height());
    for (int y = 0; y < raster.height(); ++y) {
        for (int x = 0; x < raster.width(); ++x) {
            const Rgba colour = raster.at(x, y);
            if (has_accent(colours) && warmth(colour) >= half) {
                picture.set(x, y, Ink::accent);
            } else if (colours == Colours::with_greys) {
                picture.set(x, y, nearest_grey(brightness(colour)));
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

            Shares missed = owed[here];
            picture.set(x, y, take_ink(raster.at(x, y), colours, missed));
            add(owed[ahead], missed, 7.0F / 16);
            add(below[behind], missed, 3.0F / 16);
            add(below[here], missed, 5.0F / 16);
            add(below[ahead], missed, 1.0F / 16);
        }
        owed = std::move(below);
    }
    return picture;
}

std::size_t count_greys(const Raster& raster) {
    // A file with five or six bits to a channel cannot hold an exact grey.
    constexpr int most_tint = 16;
    std::vector<Rgba> shades;
    std::set<Ink> inks;
    for (int y = 0; y < raster.height(); ++y) {
        for (int x = 0; x < raster.width(); ++x) {
            const Rgba colour = raster.at(x, y);
            if (std::ranges::find(shades, colour) != shades.end()) {
                continue;
            }
            const auto [least, most] = std::minmax({colour.r, colour.g, colour.b});
            if (most - least > most_tint || shades.size() == four_greys.size()) {
                return 0;
            }
            shades.push_back(colour);
            inks.insert(nearest_grey(brightness(colour)));
        }
    }
    return inks.size() > 2 ? shades.size() : 0;
}

}  // namespace epd
