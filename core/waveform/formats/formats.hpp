#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string_view>

#include "core/text/files.hpp"
#include "core/text/parsers/source.hpp"
#include "core/waveform/formats/devicetree.hpp"

// Tells the forms of a waveform file apart, by content first and by name second.

namespace epd::formats {

/// Whether an image of that name is written as Intel HEX, and not as binary.
[[nodiscard]] bool is_hex_image_name(const Path& path);
/// Refuses any other name for text, since the file could not be read back.
void check_image_name(const Path& path);
void write_image(const Path& path, ByteView image);

/// A waveform file of any form. It is parsed once, however many arrays are taken from it.
class WaveformFile {
public:
    WaveformFile(Path path, Bytes contents);

    [[nodiscard]] ByteView contents() const { return contents_; }
    [[nodiscard]] bool is_bank() const { return is_bank_; }
    /// Of any form but a bank. `array` may be empty, and `sizes` are the lengths that would make sense.
    [[nodiscard]] Reading read(std::string_view array, std::span<const std::size_t> sizes) const;

private:
    enum class Form { binary, records, dump, table, source, devicetree };

    void parse(const TextFile& text);

    Path path_;
    Bytes contents_;
    /// Nothing for a binary file. Text is never taken for binary, whatever its size or name.
    std::optional<TextFile> text_;
    bool is_bank_ = false;
    Form form_ = Form::binary;
    std::unique_ptr<Source> source_;
    std::vector<ShortArray> beside_;
    std::vector<NamedReading> nodes_;
};

}  // namespace epd::formats
