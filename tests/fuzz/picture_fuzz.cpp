// The picture readers that no library provides: PBM, BMP, XBM, C arrays, the EXIF orientation and a PNG's
// gamma.

#include <cstdlib>

#include "core/image/decode.hpp"

namespace epd {
namespace {

/// A few bytes of run-length BMP can describe 64 megapixels, and filling them would be all that a run did.
bool is_large_bmp(ByteView file) {
    const auto side = [&](unsigned offset) {
        return std::abs(
            std::int64_t{static_cast<std::int32_t>(field_at(file, offset, 4, ByteOrder::little))});
    };
    const auto pixels = static_cast<std::uint64_t>(side(18) * side(22));
    return pixels > 100'000 && pixels <= max_picture_pixels;
}

void check(const Raster& raster) {
    if (raster.at(raster.width() - 1, raster.height() - 1).a != 255) {
        std::abort();
    }
}

}  // namespace
}  // namespace epd

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace epd;
    const ByteView file(data, size);
    const std::string_view text(reinterpret_cast<const char*>(data), size);
    static_cast<void>(exif_turn(file));
    static_cast<void>(png_gamma(file, file));
    try {
        if (text.starts_with("P1") || text.starts_with("P4")) {
            check(decode_pbm(text));
        } else if (text.starts_with("BM") && !is_large_bmp(file)) {
            check(decode_bmp(file));
        } else if (const auto array = decode_c_array(decode_text(file), {{30, 20}, {20, 30}, ""})) {
            check(array->raster);
        }
    } catch (const Error& error) {
        if (error.outcome() != Outcome::invalid) {
            std::abort();
        }
    }
    return 0;
}
