#include "core/image/write_png.hpp"

#include <algorithm>
#include <array>
#include <new>
#include <vector>

// The analyser is given the declarations alone: stb's code is not ours to lint.
#ifndef __clang_analyzer__
#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STB_IMAGE_WRITE_STATIC
#endif
#define STBI_WRITE_NO_STDIO
#include <stb_image_write.h>

namespace epd {
namespace {

using Rgb = std::array<std::uint8_t, 3>;

Rgb rgb_of(Ink ink, Colours colours) {
    switch (ink) {
    case Ink::black:
        return {0x00, 0x00, 0x00};
    case Ink::dark:
        return {0x55, 0x55, 0x55};
    case Ink::light:
        return {0xAA, 0xAA, 0xAA};
    case Ink::accent:
        return colours == Colours::with_yellow ? Rgb{0xFF, 0xFF, 0x00} : Rgb{0xFF, 0x00, 0x00};
    default:
        return {0xFF, 0xFF, 0xFF};
    }
}

}  // namespace

Bytes to_png(const Picture& picture, Colours colours) {
    // A picture of so few inks gains little from PNG's filters, and stb would try all five on every row.
    [[maybe_unused]] static const int no_filter = stbi_write_force_png_filter = 0;

    std::vector<Rgb> rgb(picture.pixels().size());
    std::ranges::transform(picture.pixels(), rgb.begin(), [&](Ink ink) { return rgb_of(ink, colours); });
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
