#pragma once

#include "core/image/load.hpp"

namespace epd {

/// A clockwise rotation, and then a mirroring from left to right.
struct Turn {
    int quarters = 0;
    bool mirror = false;

    /// An angle other than 0, 90, 180 or 270 is an invalid-input Error.
    [[nodiscard]] static Turn of(const PictureOptions& options);

    [[nodiscard]] bool swaps_sides() const { return quarters % 2 != 0; }
    /// This turn followed by `next`. In a mirror, clockwise runs the other way.
    [[nodiscard]] Turn then(Turn next) const {
        return {(quarters + (mirror ? 4 - next.quarters : next.quarters)) % 4, mirror != next.mirror};
    }
    bool operator==(const Turn&) const = default;

    /// For a Picture or a Raster.
    template <typename Image>
    [[nodiscard]] Image applied_to(const Image& image) const {
        Image result = swaps_sides() ? Image(image.height(), image.width()) : image;
        const bool flip_x = (quarters == 1 || quarters == 2) != mirror;
        const bool flip_y = quarters >= 2;
        for (int y = 0; y < result.height(); ++y) {
            for (int x = 0; x < result.width(); ++x) {
                const int u = flip_x ? result.width() - 1 - x : x;
                const int v = flip_y ? result.height() - 1 - y : y;
                result.set(x, y, swaps_sides() ? image.at(v, u) : image.at(u, v));
            }
        }
        return result;
    }
};

}  // namespace epd
