#include <algorithm>
#include <array>
#include <memory>

#include <png.h>

#include "core/image/decode.hpp"

namespace epd {

Raster decode_png(ByteView file) {
    // libpng's simplified interface stops at the last row, and would not miss the end of the file.
    constexpr std::array<std::uint8_t, 8> last_chunk{'I', 'E', 'N', 'D', 0xAE, 0x42, 0x60, 0x82};
    constexpr unsigned width_offset = 16;
    if (field_at(file, width_offset - 4, 4, ByteOrder::big) == 0x49484452 &&
        file.size() >= width_offset + 8) {
        // After "IHDR". libpng has a size limit of its own, with a message that does not name it.
        check_picture_size(field_at(file, width_offset, 4, ByteOrder::big),
                           field_at(file, width_offset + 4, 4, ByteOrder::big));
    }
    if (std::ranges::search(file, last_chunk).empty()) {
        throw damaged("PNG", "it is cut short");
    }

    png_image image{.version = PNG_IMAGE_VERSION};
    const std::unique_ptr<png_image, void (*)(png_imagep)> guard(&image, png_image_free);
    if (png_image_begin_read_from_memory(&image, file.data(), file.size()) == 0) {
        throw damaged("PNG", image.message);
    }
    Raster raster(image.width, image.height);
    image.format = PNG_FORMAT_RGBA;
    // Otherwise 16-bit samples are taken for linear light, and come out paler than in any viewer.
    image.flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
    if (png_image_finish_read(&image, nullptr, raster.row(0), 0, nullptr) == 0) {
        throw damaged("PNG", image.message);
    }
    raster.flatten();
    return raster;
}

}  // namespace epd
