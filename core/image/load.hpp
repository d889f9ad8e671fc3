#pragma once

#include "core/image/picture.hpp"
#include "core/text/files.hpp"

namespace epd {

/// Applied in this order, after a JPEG's own EXIF orientation.
struct PictureOptions {
    /// Clockwise: 0, 90, 180 or 270.
    int rotate_degrees = 0;
    /// Left to right.
    bool mirror = false;
    /// Scale to fit the canvas, keeping the proportions, centred on white.
    bool fit = false;
    bool dither = false;
};

/// Reads a PNG, BMP, JPEG or PBM file as a picture of exactly the canvas's size and inks.
[[nodiscard]] Picture load_picture(InputFiles& files, const Path& path, const Canvas& canvas,
                                   const PictureOptions& options);

}  // namespace epd
