#include <algorithm>
#include <array>
#include <cmath>
#include <csetjmp>
#include <cstring>
#include <new>

#include <png.h>

#include "core/image/decode.hpp"
#include "core/text/parsers/text_file.hpp"

namespace epd {
namespace {

/// libpng's simplified interface would be shorter, but it garbles an interlaced 16-bit picture.
class PngReader {
public:
    explicit PngReader(ByteView file)
        : rest_(file),
          png_(png_create_read_struct(PNG_LIBPNG_VER_STRING, this, fail, ignore)),
          info_(png_create_info_struct(png_)) {
        if (info_ == nullptr) {
            png_destroy_read_struct(&png_, nullptr, nullptr);
            throw std::bad_alloc();
        }
    }
    PngReader(const PngReader&) = delete;
    PngReader& operator=(const PngReader&) = delete;
    ~PngReader() { png_destroy_read_struct(&png_, &info_, nullptr); }

    Raster read() {
        int passes = 0;
        guarded([&] {
            png_set_read_fn(png_, this, take);
            png_set_benign_errors(png_, 1);
            png_read_info(png_, info_);
            png_set_expand(png_);
            png_set_scale_16(png_);
            png_set_gray_to_rgb(png_);
            png_set_add_alpha(png_, 0xFF, PNG_FILLER_AFTER);
            passes = png_set_interlace_handling(png_);
            png_read_update_info(png_, info_);
        });
        Raster raster(png_get_image_width(png_, info_), png_get_image_height(png_, info_));
        guarded([&] {
            for (int pass = 0; pass < passes; ++pass) {
                for (int y = 0; y < raster.height(); ++y) {
                    png_read_row(png_, reinterpret_cast<png_bytep>(raster.row(y)), nullptr);
                }
            }
            png_read_end(png_, info_);
        });
        return raster;
    }

    /// Empty if there is none, or it is not sound.
    [[nodiscard]] ByteView profile() const {
        png_charp name = nullptr;
        int compression = 0;
        png_bytep bytes = nullptr;
        png_uint_32 size = 0;
        png_get_iCCP(png_, info_, &name, &compression, &bytes, &size);
        return {bytes, size};
    }

    /// Older programs keep EXIF data as hex in a text chunk, after a name and a length.
    [[nodiscard]] Bytes exif_in_text() const {
        png_textp texts = nullptr;
        const int count = png_get_text(png_, info_, &texts, nullptr);
        Bytes bytes;
        for (const png_text& text : std::span(texts, static_cast<std::size_t>(count))) {
            const std::string_view key = text.key;
            const auto words = key == "Raw profile type exif" || key == "Raw profile type APP1"
                                   ? formats::words_of(text.text, " \n")
                                   : std::vector<std::string_view>{};
            for (std::size_t i = 2; i < words.size(); ++i) {
                append(bytes, formats::hex_pairs(words[i]).value_or(Bytes{}));
            }
        }
        return bytes;
    }

private:
    /// libpng leaves a failing call by longjmp, so `calls` must hold nothing that has a destructor.
    template <typename Calls>
    void guarded(Calls calls) {
        if (setjmp(escape_) != 0) {
            throw damaged("PNG", message_.data());
        }
        calls();
    }

    [[noreturn]] static void fail(png_structp png, png_const_charp message) {
        PngReader& reader = *static_cast<PngReader*>(png_get_error_ptr(png));
        std::strncpy(reader.message_.data(), message, reader.message_.size() - 1);
        std::longjmp(reader.escape_, 1);
    }

    static void ignore(png_structp /*png*/, png_const_charp /*message*/) {}

    static void take(png_structp png, png_bytep to, std::size_t count) {
        ByteView& rest = static_cast<PngReader*>(png_get_io_ptr(png))->rest_;
        if (count > rest.size()) {
            fail(png, "it is cut short");
        }
        std::ranges::copy(rest.first(count), to);
        rest = rest.subspan(count);
    }

    ByteView rest_;
    std::jmp_buf escape_{};
    std::array<char, 200> message_{};
    png_structp png_;
    png_infop info_;
};

void convert_to_srgb(Raster& raster, double gamma) {
    std::array<std::uint8_t, 256> table{};
    for (std::size_t value = 0; value < table.size(); ++value) {
        table.at(value) =
            low_byte(std::lround(255 * std::pow(static_cast<double>(value) / 255, gamma / 2.2)));
    }
    for (int y = 0; y < raster.height(); ++y) {
        for (Rgba& pixel : std::span(raster.row(y), static_cast<std::size_t>(raster.width()))) {
            pixel = {table.at(pixel.r), table.at(pixel.g), table.at(pixel.b), pixel.a};
        }
    }
}

}  // namespace

Decoded decode_png(ByteView file) {
    if (const auto header = png_chunk(file, "IHDR")) {
        // libpng has a size limit of its own, with a message that does not name it.
        check_picture_size(field_at(*header, 0, 4, ByteOrder::big), field_at(*header, 4, 4, ByteOrder::big));
    }
    PngReader reader(file);
    Raster raster = reader.read();
    if (const auto gamma = png_gamma(file, reader.profile())) {
        convert_to_srgb(raster, *gamma);
    }
    raster.flatten();
    const auto exif = png_chunk(file, "eXIf");
    return {std::move(raster), exif ? exif_turn(*exif) : exif_turn(reader.exif_in_text())};
}

}  // namespace epd
