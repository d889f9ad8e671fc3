#pragma once

#include <string_view>

#include "core/base/bytes.hpp"
#include "core/base/error.hpp"
#include "core/image/raster.hpp"
#include "core/image/turn.hpp"

// Picture files, from their bytes. What is damaged, cut short or too large is an invalid-input Error.

namespace epd {

struct Decoded {
    Raster raster;
    /// What makes it upright.
    Turn turn;
};

/// Goes by the contents, never by the file's name. The result is opaque.
[[nodiscard]] Decoded decode_picture(ByteView file);

[[nodiscard]] Raster decode_bmp(ByteView file);
[[nodiscard]] Decoded decode_jpeg(ByteView file);
[[nodiscard]] Raster decode_pbm(std::string_view file);
[[nodiscard]] Raster decode_png(ByteView file);

/// From the contents of a JPEG's APP1 segment. No turn where it names none, or cannot be understood.
[[nodiscard]] Turn exif_turn(ByteView segment);

[[nodiscard]] Error damaged(std::string_view format, std::string_view why);

enum class ByteOrder { little, big };

/// An unsigned field of `size` bytes, up to four. What lies beyond the end of `bytes` reads as zero.
[[nodiscard]] std::uint32_t field_at(ByteView bytes, std::uint64_t offset, unsigned size, ByteOrder order);

}  // namespace epd
