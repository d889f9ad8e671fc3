#include <array>
#include <csetjmp>
#include <cstdio>

#include <jerror.h>
#include <jpeglib.h>

#include "core/image/decode.hpp"

namespace epd {
namespace {

constexpr int exif_marker = JPEG_APP0 + 1;
/// Encoders write about ten. Each costs a pass over the picture, however few bytes it has.
constexpr int max_scans = 100;

class JpegReader {
public:
    JpegReader() {
        jpeg_.err = jpeg_std_error(&errors_);
        jpeg_.client_data = this;
        errors_.error_exit = fail;
        errors_.emit_message = warn;
        progress_.progress_monitor = count_scans;
    }
    JpegReader(const JpegReader&) = delete;
    JpegReader& operator=(const JpegReader&) = delete;
    ~JpegReader() { jpeg_destroy_decompress(&jpeg_); }

    Decoded read(ByteView file) {
        guarded([&] {
            jpeg_create_decompress(&jpeg_);
            jpeg_.progress = &progress_;
            jpeg_mem_src(&jpeg_, file.data(), file.size());
            jpeg_save_markers(&jpeg_, exif_marker, 0xFFFF);
            jpeg_read_header(&jpeg_, TRUE);
        });
        Decoded decoded{Raster(jpeg_.image_width, jpeg_.image_height), turn()};
        const bool is_cmyk = jpeg_.out_color_space == JCS_CMYK;
        jpeg_.out_color_space = is_cmyk ? JCS_CMYK : JCS_EXT_RGBA;
        in_header_ = false;
        guarded([&] {
            jpeg_start_decompress(&jpeg_);
            for (int y = 0; y < decoded.raster.height(); ++y) {
                auto* row = reinterpret_cast<JSAMPROW>(decoded.raster.row(y));
                jpeg_read_scanlines(&jpeg_, &row, 1);
            }
            jpeg_finish_decompress(&jpeg_);
        });
        if (is_cmyk) {
            convert_cmyk(decoded.raster);
        }
        return decoded;
    }

private:
    /// libjpeg leaves a failing call by longjmp, so `calls` must hold nothing that has a destructor.
    template <typename Calls>
    void guarded(Calls calls) {
        if (setjmp(escape_) != 0) {
            throw damaged("JPEG", reason_);
        }
        calls();
    }

    static JpegReader& owner(j_common_ptr jpeg) { return *static_cast<JpegReader*>(jpeg->client_data); }

    [[noreturn]] void leave(const char* reason) {
        reason_ = reason;
        std::longjmp(escape_, 1);
    }

    static void fail(j_common_ptr jpeg) {
        JpegReader& reader = owner(jpeg);
        jpeg->err->format_message(jpeg, reader.message_.data());
        reader.leave(jpeg->err->msg_code == JWRN_JPEG_EOF ? "it is cut short" : reader.message_.data());
    }

    /// libjpeg only warns of missing or corrupt data, and draws grey. Oddities in the header are harmless.
    static void warn(j_common_ptr jpeg, int level) {
        if (level < 0 && (!owner(jpeg).in_header_ || jpeg->err->msg_code == JWRN_JPEG_EOF)) {
            fail(jpeg);
        }
    }

    static void count_scans(j_common_ptr jpeg) {
        if (owner(jpeg).jpeg_.input_scan_number > max_scans) {
            owner(jpeg).leave("it has too many scans");
        }
    }

    /// XMP data uses the same marker as EXIF.
    [[nodiscard]] Turn turn() const {
        Turn found;
        for (auto* marker = jpeg_.marker_list; marker != nullptr && found == Turn{}; marker = marker->next) {
            found = exif_turn({marker->data, marker->data_length});
        }
        return found;
    }

    /// The four samples are stored inverted: 255 is no ink.
    static void convert_cmyk(Raster& raster) {
        for (int y = 0; y < raster.height(); ++y) {
            for (int x = 0; x < raster.width(); ++x) {
                const auto [c, m, yellow, k] = raster.at(x, y);
                raster.set(x, y, {low_byte(c * k / 255), low_byte(m * k / 255), low_byte(yellow * k / 255)});
            }
        }
    }

    jpeg_decompress_struct jpeg_{};
    jpeg_error_mgr errors_{};
    jpeg_progress_mgr progress_{};
    std::jmp_buf escape_{};
    std::array<char, JMSG_LENGTH_MAX> message_{};
    const char* reason_ = "";
    bool in_header_ = true;
};

}  // namespace

Decoded decode_jpeg(ByteView file) {
    return JpegReader().read(file);
}

}  // namespace epd
