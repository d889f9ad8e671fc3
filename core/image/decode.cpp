#include "core/image/decode.hpp"

#include <fmt/core.h>

#include "core/text/files.hpp"

namespace epd {

Decoded decode_picture(ByteView file, const ArrayContext& context) {
    const std::string_view text(reinterpret_cast<const char*>(file.data()), file.size());
    if (text.starts_with("\x89PNG")) {
        return decode_png(file);
    }
    if (text.starts_with("\xFF\xD8\xFF")) {
        return decode_jpeg(file);
    }
    if (text.starts_with("BM")) {
        return {decode_bmp(file)};
    }
    if (text.starts_with("P1") || text.starts_with("P4")) {
        return {decode_pbm(text)};
    }
    // A plain PBM is a text file, which an editor may have saved with a BOM or as UTF-16.
    if (file.size() <= max_text_size) {
        std::string plain = decode_text(file);
        if (plain.starts_with("P1")) {
            return {decode_pbm(plain)};
        }
        if (auto decoded = plain.find('\0') == std::string::npos ? decode_c_array(std::move(plain), context)
                                                                 : std::nullopt) {
            return std::move(*decoded);
        }
    }
    throw invalid(file.empty()
                      ? "the file is empty"
                      : "not a PNG, BMP, JPEG or PBM picture, nor an XBM or a C array of up to 4 MiB",
                  "save the picture as PNG");
}

Error damaged(std::string_view format, std::string_view why) {
    return invalid(fmt::format("the {} file is damaged: {}", format, why), "copy or save the picture again");
}

std::uint32_t field_at(ByteView bytes, std::uint64_t offset, unsigned size, ByteOrder order) {
    std::uint32_t value = 0;
    for (unsigned i = 0; i < size; ++i) {
        const std::uint64_t at = offset + (order == ByteOrder::big ? i : size - 1 - i);
        value = value << 8U | (at < bytes.size() ? bytes[at] : 0U);
    }
    return value;
}

}  // namespace epd
