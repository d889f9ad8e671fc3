// Windows and OS/2 bitmaps. stb_image would draw a truncated one, and cannot read the run-length form that
// ImageMagick writes for a picture with a palette.

#include <algorithm>
#include <array>
#include <cstdlib>

#include <fmt/core.h>

#include "core/image/decode.hpp"

namespace epd {
namespace {

constexpr std::uint32_t file_header_size = 14;
constexpr std::uint32_t os2_header_size = 12;
constexpr std::uint32_t windows_header_size = 40;
constexpr std::uint32_t header_size_with_alpha = 56;

enum Compression : std::uint32_t {
    uncompressed = 0,
    runs_of_8 = 1,
    runs_of_4 = 2,
    masks = 3,
    masks_with_alpha = 6
};

Error cut_short() {
    return damaged("BMP", "it is cut short");
}

class BmpReader {
public:
    explicit BmpReader(ByteView file) : file_(file) {
        const std::uint32_t header_size = field(file_header_size, 4);
        const bool os2 = header_size == os2_header_size;
        if (!os2 && header_size < windows_header_size) {
            throw damaged("BMP", "its header is of no known kind");
        }
        width_ = os2 ? std::int64_t{field(18, 2)} : static_cast<std::int32_t>(field(18, 4));
        const std::int64_t height =
            os2 ? std::int64_t{field(20, 2)} : static_cast<std::int32_t>(field(22, 4));
        top_down_ = height < 0;
        height_ = std::abs(height);
        check_picture_size(width_, height_);

        depth_ = field(os2 ? 24 : 28, 2);
        compression_ = os2 ? uncompressed : field(30, 4);
        check_encoding();
        pixels_ = field(10, 4);
        const std::uint64_t header_end = std::uint64_t{file_header_size} + header_size;
        if (pixels_ < header_end) {
            throw damaged("BMP", "its pixels start inside its header");
        }
        if (depth_ <= 8) {
            read_palette(header_end, os2 ? 3 : 4);
        } else {
            read_masks(header_size);
        }
    }

    [[nodiscard]] Raster read() const {
        return compression_ == runs_of_8 || compression_ == runs_of_4 ? read_runs() : read_rows();
    }

private:
    [[nodiscard]] std::uint32_t field(std::uint64_t offset, unsigned size) const {
        if (offset + size > file_.size()) {
            throw cut_short();
        }
        return field_at(file_, offset, size, ByteOrder::little);
    }

    void check_encoding() const {
        constexpr std::array depths{1U, 2U, 4U, 8U, 16U, 24U, 32U};
        const bool has_masks = compression_ == masks || compression_ == masks_with_alpha;
        const bool known = (compression_ == uncompressed && std::ranges::count(depths, depth_) != 0) ||
                           (compression_ == runs_of_8 && depth_ == 8) ||
                           (compression_ == runs_of_4 && depth_ == 4) ||
                           (has_masks && (depth_ == 16 || depth_ == 32));
        if (!known) {
            throw invalid(fmt::format("a BMP with {} bits a pixel and compression {} cannot be read", depth_,
                                      compression_),
                          "save the picture as PNG");
        }
    }

    void read_palette(std::uint64_t at, unsigned entry_size) {
        for (; palette_.size() < (1U << depth_) && at + entry_size <= pixels_; at += entry_size) {
            const std::uint32_t colour = field(at, 3);
            palette_.push_back({low_byte(colour >> 16U), low_byte(colour >> 8U), low_byte(colour)});
        }
    }

    void read_masks(std::uint32_t header_size) {
        constexpr std::uint32_t at = file_header_size + windows_header_size;
        if (compression_ != uncompressed) {
            const bool has_alpha = compression_ == masks_with_alpha || header_size >= header_size_with_alpha;
            masks_ = {field(at, 4), field(at + 4, 4), field(at + 8, 4), has_alpha ? field(at + 12, 4) : 0};
        } else if (depth_ == 16) {
            masks_ = {0x7C00, 0x03E0, 0x001F, 0};
        } else {
            masks_ = {0xFF0000, 0x00FF00, 0x0000FF, depth_ == 32 ? 0xFF000000 : 0};
        }
    }

    [[nodiscard]] Rgba colour_of(std::uint32_t value) const {
        if (depth_ > 8) {
            const auto channel = [&](std::uint32_t mask) {
                return low_byte(mask == 0 ? 0 : std::uint64_t{value & mask} * 255 / mask);
            };
            return {channel(masks_[0]), channel(masks_[1]), channel(masks_[2]), channel(masks_[3])};
        }
        if (value >= palette_.size()) {
            throw damaged("BMP", "a pixel is not in its palette");
        }
        return palette_[value];
    }

    /// Pixel `x` of those that are packed from byte `start` on.
    [[nodiscard]] Rgba packed(std::uint64_t start, std::int64_t x) const {
        const std::uint64_t bit = static_cast<std::uint64_t>(x) * depth_;
        if (depth_ >= 8) {
            return colour_of(field(start + bit / 8, depth_ / 8));
        }
        return colour_of(field(start + bit / 8, 1) >> (8 - depth_ - bit % 8) & ((1U << depth_) - 1));
    }

    void put(Raster& raster, std::int64_t x, std::int64_t row, Rgba colour) const {
        raster.set(static_cast<int>(x), static_cast<int>(top_down_ ? row : height_ - 1 - row), colour);
    }

    /// In bytes, rounded up to a `multiple`.
    [[nodiscard]] std::uint64_t size_of(std::int64_t count, std::uint64_t multiple) const {
        return (static_cast<std::uint64_t>(count) * depth_ + multiple * 8 - 1) / (multiple * 8) * multiple;
    }

    [[nodiscard]] Raster read_rows() const {
        const std::uint64_t row_size = size_of(width_, 4);
        if (pixels_ + row_size * static_cast<std::uint64_t>(height_) > file_.size()) {
            throw cut_short();
        }
        Raster raster(width_, height_);
        bool has_alpha = false;
        for (std::int64_t row = 0; row < height_; ++row) {
            for (std::int64_t x = 0; x < width_; ++x) {
                const Rgba colour = packed(pixels_ + row_size * static_cast<std::uint64_t>(row), x);
                has_alpha = has_alpha || colour.a != 0;
                put(raster, x, row, colour);
            }
        }
        // Most programs leave the fourth byte at zero and mean the picture to be opaque.
        if (has_alpha || (masks_[3] != 0 && compression_ != uncompressed)) {
            raster.flatten();
        } else {
            std::for_each_n(raster.row(0), width_ * height_, [](Rgba& pixel) { pixel.a = 255; });
        }
        return raster;
    }

    /// Pixels that the runs skip stay white.
    [[nodiscard]] Raster read_runs() const {
        enum Escape : std::uint32_t { end_of_row, end_of_picture, jump };
        Raster raster(width_, height_);
        std::int64_t x = 0;
        std::int64_t row = 0;
        const auto emit = [&](std::uint64_t start, std::int64_t index) {
            // Some programs encode the padding of a row too.
            if (row >= height_ || size_of(x + 1, 4) > size_of(width_, 4)) {
                throw damaged("BMP", "a run of pixels leaves the picture");
            }
            if (x < width_) {
                put(raster, x, row, packed(start, index));
            }
            ++x;
        };
        for (std::uint64_t at = pixels_;; at += 2) {
            const std::uint32_t count = field(at, 1);
            const std::uint32_t operand = field(at + 1, 1);
            if (count != 0) {
                for (std::uint32_t i = 0; i < count; ++i) {
                    emit(at + 1, i % (8 / depth_));
                }
            } else if (operand == end_of_picture) {
                return raster;
            } else if (operand == end_of_row) {
                x = 0;
                ++row;
            } else if (operand == jump) {
                at += 2;
                x += field(at, 1);
                row += field(at + 1, 1);
            } else {
                for (std::uint32_t i = 0; i < operand; ++i) {
                    emit(at + 2, i);
                }
                at += size_of(operand, 2);
            }
        }
    }

    ByteView file_;
    std::int64_t width_ = 0;
    std::int64_t height_ = 0;
    bool top_down_ = false;
    std::uint32_t depth_ = 0;
    std::uint32_t compression_ = uncompressed;
    /// Where they start in the file.
    std::uint64_t pixels_ = 0;
    std::vector<Rgba> palette_;
    /// Red, green, blue and alpha.
    std::array<std::uint32_t, 4> masks_{};
};

}  // namespace

Raster decode_bmp(ByteView file) {
    return BmpReader(file).read();
}

}  // namespace epd
