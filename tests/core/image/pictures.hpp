#pragma once

#include <string>

#include "core/image/load.hpp"
#include "tests/support/files.hpp"

namespace epd::test {

/// A row after each slash, with "." for white, "#" for black and "r" for the third colour.
inline std::string sketch(const Picture& picture) {
    std::string text;
    for (int y = 0; y < picture.height(); ++y) {
        text += y == 0 ? "" : "/";
        for (int x = 0; x < picture.width(); ++x) {
            text += ".#r"[static_cast<int>(picture.at(x, y))];
        }
    }
    return text;
}

inline std::string sample(const std::string& name) {
    return slurp(source_dir() / "tests/core/image/samples" / name);
}

/// Loads a file with these contents, under a name that says nothing of its format.
inline std::string drawn(std::string_view contents, const Canvas& canvas,
                         const PictureOptions& options = {}) {
    TempDir folder;
    InputFiles files;
    return sketch(load_picture(files, folder.write("图 1.dat", contents), canvas, options));
}

}  // namespace epd::test
