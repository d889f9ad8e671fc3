#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/base/bytes.hpp"
#include "core/base/error.hpp"
#include "core/image/raster.hpp"
#include "core/image/turn.hpp"

// Picture files, from their bytes. What is damaged, cut short or too large is an invalid-input Error.

namespace epd {

/// What a picture in source code does not say about itself.
struct Unstated {
    /// Whether a 1 is black.
    bool polarity = false;
    /// The corner at which the bytes begin.
    bool direction = false;
    /// Whether they go by rows or by columns, and which bit comes first.
    bool order = false;
    /// Whether it is one plane of several.
    bool planes = false;
};

struct Decoded {
    Raster raster;
    /// What makes it upright.
    Turn turn;
    Unstated unstated;
};

struct Size {
    int width = 0;
    int height = 0;

    [[nodiscard]] Size after(Turn turn) const { return turn.swaps_sides() ? Size{height, width} : *this; }
    bool operator==(const Size&) const = default;
};

/// What a source file may leave unsaid.
struct ArrayContext {
    /// The size that fits the panel once the picture is turned as asked, and the panel's own.
    Size wanted;
    Size panel;
    /// Which array; may be empty when there is only one.
    std::string name;
};

/// Goes by the contents, never by the file's name. The result is opaque.
[[nodiscard]] Decoded decode_picture(ByteView file, const ArrayContext& context = {});

[[nodiscard]] Raster decode_bmp(ByteView file);
[[nodiscard]] Decoded decode_jpeg(ByteView file);
[[nodiscard]] Raster decode_pbm(std::string_view file);
[[nodiscard]] Decoded decode_png(ByteView file);
/// XBM, or an array as Image2Lcd writes it. Nothing for text that has no array.
[[nodiscard]] std::optional<Decoded> decode_c_array(std::string text, const ArrayContext& context);

/// The contents of a PNG's first chunk of this type.
[[nodiscard]] std::optional<ByteView> png_chunk(ByteView file, std::string_view type);
/// The power to which a PNG's samples are raised to give light, if that is not sRGB's. `profile` is its ICC
/// profile.
[[nodiscard]] std::optional<double> png_gamma(ByteView file, ByteView profile);

/// From a JPEG's APP1 segment or a PNG's eXIf chunk. No turn where it names none, or cannot be understood.
[[nodiscard]] Turn exif_turn(ByteView segment);

[[nodiscard]] Error damaged(std::string_view format, std::string_view why);

enum class ByteOrder { little, big };

/// An unsigned field of `size` bytes, up to four. What lies beyond the end of `bytes` reads as zero.
[[nodiscard]] std::uint32_t field_at(ByteView bytes, std::uint64_t offset, unsigned size, ByteOrder order);

}  // namespace epd
