// One-bit pictures in C source: XBM, and the arrays that Image2Lcd writes.

#include <algorithm>

#include <fmt/core.h>

#include "core/image/decode.hpp"
#include "core/text/parsers/source.hpp"

namespace epd {
namespace {

constexpr std::size_t most_picture_bytes = std::size_t{1} << 21U;
constexpr std::size_t image2lcd_header_size = 6;

/// How the bits of a picture are laid out. The masks are those of the first byte of Image2Lcd's header.
struct BitLayout {
    static constexpr unsigned order_mask = 0x03;
    static constexpr unsigned unused = 0x0C;
    static constexpr unsigned big_endian_sizes = 0x10;
    static constexpr unsigned low_bit_first = 0x20;
    static constexpr unsigned from_bottom = 0x40;
    static constexpr unsigned from_right = 0x80;

    Size size;
    unsigned scan = 0;
    unsigned depth = 1;

    bool operator==(const BitLayout&) const = default;

    /// Orders 1 and 2 have eight pixels of a column in a byte, and 1 and 3 go down before they go across.
    [[nodiscard]] bool bytes_are_upright() const {
        return (scan & order_mask) == 1 || (scan & order_mask) == 2;
    }
    [[nodiscard]] bool goes_down_first() const { return (scan & 1U) != 0; }

    [[nodiscard]] Size in_bytes() const {
        const auto packed = [&](int pixels) { return (pixels * static_cast<int>(depth) + 7) / 8; };
        return bytes_are_upright() ? Size{size.width, packed(size.height)}
                                   : Size{packed(size.width), size.height};
    }
    [[nodiscard]] std::size_t byte_count() const {
        return static_cast<std::size_t>(in_bytes().width) * static_cast<std::size_t>(in_bytes().height);
    }

    [[nodiscard]] bool bit_at(ByteView bytes, int x, int y) const {
        x = (scan & from_right) != 0 ? size.width - 1 - x : x;
        y = (scan & from_bottom) != 0 ? size.height - 1 - y : y;
        const int column = bytes_are_upright() ? x : x / 8;
        const int row = bytes_are_upright() ? y / 8 : y;
        const int index =
            goes_down_first() ? column * in_bytes().height + row : row * in_bytes().width + column;
        const int bit = (bytes_are_upright() ? y : x) % 8;
        return (bytes[static_cast<std::size_t>(index)] >> ((scan & low_bit_first) != 0 ? bit : 7 - bit) &
                1) != 0;
    }

    [[nodiscard]] Raster unpack(ByteView bytes) const {
        if (depth != 1) {
            throw invalid(fmt::format("the array has {} bits to a pixel, and only 1 is read", depth),
                          "save the picture as PNG, or as monochrome");
        }
        Raster raster(size.width, size.height);
        for (int y = 0; y < size.height; ++y) {
            for (int x = 0; x < size.width; ++x) {
                if (bit_at(bytes, x, y)) {
                    raster.set(x, y, {0, 0, 0});
                }
            }
        }
        return raster;
    }
};

/// Nothing unless `header` describes exactly `count` bytes. A colour picture's header has two more.
std::optional<BitLayout> layout_in(ByteView header, std::size_t count) {
    if (header.size() < image2lcd_header_size || (header[0] & BitLayout::unused) != 0 || header[1] == 0 ||
        header[1] > 32) {
        return std::nullopt;
    }
    const ByteOrder order =
        (header[0] & BitLayout::big_endian_sizes) != 0 ? ByteOrder::big : ByteOrder::little;
    const BitLayout layout{
        {static_cast<int>(field_at(header, 2, 2, order)), static_cast<int>(field_at(header, 4, 2, order))},
        header[0],
        header[1]};
    return count > 0 &&
                   (layout.byte_count() == count || (layout.depth > 8 && layout.byte_count() + 2 == count))
               ? std::optional{layout}
               : std::nullopt;
}

/// Without "include head data", Image2Lcd leaves the header in a comment after the brace.
Bytes header_in_comment(const formats::Source& source, const formats::Declaration& array) {
    const std::string_view text = source.file().text;
    const auto after_brace = static_cast<std::size_t>(array.value.front().text.data() - text.data()) + 1;
    const auto words = formats::words_of(text.substr(after_brace, 80), " \t\n,/*");
    const std::size_t next = text.find_first_not_of(" \t\n", after_brace);
    Bytes header;
    for (std::size_t i = 0; next != std::string_view::npos && text[next] == '/' &&
                            i < std::min(words.size(), image2lcd_header_size);
         ++i) {
        if (const auto byte = words[i].size() == 4 ? formats::hex_pairs(words[i].substr(2)) : std::nullopt) {
            append(header, *byte);
        }
    }
    return header;
}

/// "logo_" of logo_width: the array's own, or else the only one in a file of one picture.
std::optional<std::string> xbm_stem(const formats::Source& source, const formats::Declaration& array) {
    std::vector<std::string> stems;
    for (const formats::NamedNumber& number : source.numbers()) {
        if (number.name.ends_with("width")) {
            stems.emplace_back(number.name.substr(0, number.name.size() - 5));
            if (array.name == stems.back() + "bits") {
                return stems.back();
            }
        }
    }
    return stems.size() == 1 && source.arrays().size() == 1 ? std::optional{stems.front()} : std::nullopt;
}

std::optional<BitLayout> xbm_layout(const formats::Source& source, const formats::Declaration& array,
                                    std::size_t count) {
    const auto stem = xbm_stem(source, array);
    if (!stem) {
        return std::nullopt;
    }
    const auto width = source.constant(*stem + "width");
    const auto height = source.constant(*stem + "height");
    if (!width || !height) {
        return std::nullopt;
    }
    if (!array.name.ends_with("bits")) {
        // Adafruit's bitmaps have the same two sizes, and their bits the other way round.
        throw invalid(
            fmt::format("the file has {0}width like an XBM, but no array {0}bits, so the order of its bits "
                        "is unknown",
                        *stem),
            fmt::format("if it is an XBM, name the array {}bits; otherwise delete the two sizes", *stem));
    }
    check_picture_size(static_cast<std::int64_t>(*width), static_cast<std::int64_t>(*height));
    const BitLayout layout{{static_cast<int>(*width), static_cast<int>(*height)}, BitLayout::low_bit_first};
    if (layout.byte_count() != count) {
        throw damaged("XBM", fmt::format("{}x{} takes {} bytes, and it has {}", *width, *height,
                                         layout.byte_count(), count));
    }
    return layout;
}

/// A comment is often left over from another picture, so bytes that fit the panel as they are come first.
BitLayout bare_layout(const std::optional<BitLayout>& commented, std::size_t count,
                      const ArrayContext& context) {
    if (commented && commented->size == context.wanted) {
        return *commented;
    }
    for (const Size size : {context.wanted, context.panel}) {
        if (const BitLayout layout{size};
            layout.byte_count() == count && (!commented || commented->depth == 1)) {
            return layout;
        }
    }
    if (!commented) {
        throw invalid(
            fmt::format("the array has {} bytes and no header that gives its size, and {}x{} takes {}", count,
                        context.wanted.width, context.wanted.height, BitLayout{context.wanted}.byte_count()),
            "export it with its header, or as PNG; a picture that lies on its side needs --rotate 90");
    }
    return *commented;
}

}  // namespace

std::optional<Decoded> decode_c_array(std::string text, const ArrayContext& context) {
    const formats::Source source({"", std::move(text)}, formats::Language::c);
    if (source.arrays().empty()) {
        return std::nullopt;
    }
    const formats::Declaration& array = source.choose(
        context.name, [](const formats::Declaration& /*array*/) { return true; },
        "choose one with --picture-array NAME");
    const Bytes bytes = source.read(array, most_picture_bytes).bytes;
    if (const auto layout = xbm_layout(source, array, bytes.size())) {
        return Decoded{.raster = layout->unpack(bytes), .unstated{.planes = source.arrays().size() > 1}};
    }
    if (const auto layout = layout_in(bytes, bytes.size() - std::min(bytes.size(), image2lcd_header_size))) {
        return Decoded{.raster = layout->unpack(ByteView(bytes).subspan(image2lcd_header_size)),
                       .unstated{.polarity = true, .planes = true}};
    }
    const auto commented = layout_in(header_in_comment(source, array), bytes.size());
    const BitLayout layout = bare_layout(commented, bytes.size(), context);
    // A comment stays as it is when the bytes are mirrored to suit a driver.
    return Decoded{
        .raster = layout.unpack(bytes),
        .unstated{.polarity = true, .direction = true, .order = layout != commented, .planes = true}};
}

}  // namespace epd
