#include "core/image/write_png.hpp"

#include <new>

// The analyser is given the declarations alone: stb's code is not ours to lint.
#ifndef __clang_analyzer__
#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STB_IMAGE_WRITE_STATIC
#endif
#define STBI_WRITE_NO_STDIO
#include <stb_image_write.h>

namespace epd {

Bytes to_png(const Picture& picture, Colours colours) {
    Bytes rgb;
    for (int y = 0; y < picture.height(); ++y) {
        for (int x = 0; x < picture.width(); ++x) {
            const Ink ink = picture.at(x, y);
            if (ink == Ink::light || ink == Ink::dark) {
                rgb.insert(rgb.end(), 3, ink == Ink::light ? 0xAA : 0x55);
                continue;
            }
            const bool yellow = ink == Ink::accent && colours == Colours::with_yellow;
            rgb.push_back(ink != Ink::black ? 0xFF : 0);
            rgb.push_back(ink == Ink::white || yellow ? 0xFF : 0);
            rgb.push_back(ink == Ink::white ? 0xFF : 0);
        }
    }
    Bytes png;
    const auto collect = [](void* to, void* data, int size) {
        append(*static_cast<Bytes*>(to),
               {static_cast<const std::uint8_t*>(data), static_cast<std::size_t>(size)});
    };
    if (stbi_write_png_to_func(collect, &png, picture.width(), picture.height(), 3, rgb.data(), 0) == 0) {
        throw std::bad_alloc();
    }
    return png;
}

}  // namespace epd
