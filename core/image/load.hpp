#pragma once

#include "core/image/picture.hpp"
#include "core/text/files.hpp"

namespace epd {

/// Applied in this order, after the file's own EXIF orientation.
struct PictureOptions {
    /// Clockwise: 0, 90, 180 or 270.
    int rotate_degrees = 0;
    /// Left to right.
    bool mirror = false;
    /// Scale to fit the canvas, keeping the proportions, centred on white.
    bool fit = false;
    bool dither = false;
    /// Light for dark. It comes before the others.
    bool invert = false;
    /// Which array of a source file; may be empty when there is only one.
    std::string array;
};

/// Reads a file in any of the formats of docs/formats.md as a picture of exactly the canvas's size and inks.
[[nodiscard]] Picture load_picture(InputFiles& files, const Path& path, const Canvas& canvas,
                                   const PictureOptions& options);

}  // namespace epd
