#include "core/waveform/formats/formats.hpp"

#include <algorithm>
#include <initializer_list>

#include "core/base/ascii.hpp"
#include "core/system/output_file.hpp"
#include "core/text/values.hpp"
#include "core/waveform/formats/arrays.hpp"
#include "core/waveform/formats/hex_file.hpp"
#include "core/waveform/formats/offset_dump.hpp"
#include "core/waveform/formats/table.hpp"

namespace epd::formats {
namespace {

bool has_extension(const Path& path, std::initializer_list<std::string_view> extensions) {
    return std::ranges::find(extensions, to_lower(path.extension().string())) != extensions.end();
}

std::optional<Language> language_named(const Path& path) {
    if (has_extension(path, {".c", ".h", ".cc", ".cpp", ".cxx", ".hh", ".hpp", ".inc", ".ino"})) {
        return Language::c;
    }
    if (has_extension(path, {".go"})) {
        return Language::go;
    }
    if (has_extension(path, {".rs"})) {
        return Language::rust;
    }
    return has_extension(path, {".py"}) ? std::optional{Language::python} : std::nullopt;
}

/// Only where text outside comments has the punctuation of an array.
std::optional<Language> language_seen(const TextFile& file) {
    const std::string code = file.without_comments().text;
    const auto has = [&](std::string_view part) { return code.find(part) != std::string::npos; };
    if (has("]byte{") || has("]uint8{") || has("]byte(")) {
        return Language::go;
    }
    if (has("[u8") || has("vec![") || has("let ")) {
        return Language::rust;
    }
    if (has("{") && !has("def ") && !has(": [")) {
        return Language::c;
    }
    return has("[") || has("(") || has("\\x") ? std::optional{Language::python} : std::nullopt;
}

bool has_conditionals(const TextFile& file) {
    return std::ranges::any_of(file.lines(), [](const TextLine& line) {
        const auto words = words_of(line.text.substr(0, 20), "# \t");
        return line.text.starts_with('#') && !words.empty() && words.front() == "endif";
    });
}

/// Null for text that turns out to be a table.
std::unique_ptr<Source> as_source(const TextFile& file) {
    auto certain = language_named(file.name);
    if (!certain && has_conditionals(file)) {
        certain = Language::c;
    }
    const auto language = certain ? certain : language_seen(file);
    // A table's label, such as "LUT (hex) =", looks like the start of a wrapped array.
    const auto counts = [&](const Declaration& array) { return certain || !array.is_wrapped; };
    if (auto source = language ? std::make_unique<Source>(file, *language) : nullptr;
        source && std::ranges::any_of(source->arrays(), counts)) {
        return source;
    }
    if (!certain) {
        return nullptr;
    }
    // Some sources are only the values, to be included between brackets.
    if (file.without_comments().text.find_first_of("=;({[") != std::string::npos) {
        throw file.error(0, "no array of bytes was found",
                         "write the waveform as NAME = followed by its values");
    }
    const std::string_view opener = certain == Language::c ? "{" : certain == Language::go ? "[]byte{" : "[";
    return std::make_unique<Source>(
        TextFile{file.name, std::string(opener) + file.text + (opener == "[" ? "\n]" : "\n}")}, *certain);
}

bool is_control(char letter) {
    return static_cast<unsigned char>(letter) < ' ' && letter != '\n' && letter != '\t' && letter != '\f';
}

bool is_printable(char letter) {
    return letter == '\n' || (letter >= ' ' && letter <= '~');
}

/// A waveform is full of zeros and small counts. Text has at most a stray one.
bool reads_as_text(std::string_view text, bool named_binary) {
    const auto controls = static_cast<std::size_t>(std::ranges::count_if(text, is_control));
    const auto printable = static_cast<std::size_t>(std::ranges::count_if(text, is_printable));
    if (controls > 1 + text.size() / 50 || printable * 4 < text.size() * (named_binary ? 3 : 1)) {
        return false;
    }
    // A test pattern such as 55 55 55 is printable too.
    return !named_binary || text.find_first_not_of(text.substr(0, 1)) != std::string_view::npos;
}

/// Binary data under such a name is refused.
bool is_text_name(const Path& path) {
    return language_named(path) ||
           has_extension(path, {".txt", ".csv", ".tsv", ".toml", ".hex", ".ihex", ".srec", ".s19", ".mot",
                                ".dts", ".dtsi", ".overlay"});
}

std::optional<TextFile> as_text(const Path& path, ByteView contents) {
    TextFile file{path.string(), decode_text(contents)};
    if (reads_as_text(file.text, has_extension(path, {".bin"}))) {
        return file;
    }
    if (!is_text_name(path)) {
        return std::nullopt;
    }
    if (std::ranges::none_of(file.text, is_control)) {
        return file;
    }
    throw file.error(0, "the name says text, but the file holds binary data",
                     "if it is the waveform's own bytes, rename it to end in .bin");
}

bool looks_like_bank(const TextFile& file) {
    const auto is_bank_line = [](const TextLine& line) {
        const auto words = words_of(line.text.substr(0, 40), " \t=");
        return line.text.starts_with("[[set]]") ||
               (words.size() == 2 && words[0] == "format" && words[1] == "1");
    };
    return has_extension(file.name, {".toml"}) ||
           (!language_named(file.name) && std::ranges::any_of(file.lines(), is_bank_line));
}

}  // namespace

bool is_hex_image_name(const Path& path) {
    return has_extension(path, {".hex"});
}

void check_image_name(const Path& path) {
    if (!is_hex_image_name(path) && is_text_name(path)) {
        throw invalid(path.string() + " is a name for text, but the image would be binary",
                      "end the name in .bin, or in .hex for Intel HEX");
    }
}

void write_image(const Path& path, ByteView image) {
    if (is_hex_image_name(path)) {
        write_file(path, to_intel_hex(image));
    } else {
        write_file(path, image);
    }
}

WaveformFile::WaveformFile(Path path, Bytes contents)
    : path_(std::move(path)), contents_(std::move(contents)) {
    refuse_workbook(path_, contents_);
    text_ = as_text(path_, contents_);
    is_bank_ = text_ && looks_like_bank(*text_);
    if (text_ && !is_bank_) {
        parse(*text_);
    }
}

void WaveformFile::parse(const TextFile& text) {
    if (looks_like_hex_file(text)) {
        form_ = Form::records;
    } else if (!language_named(path_) && looks_like_devicetree(text)) {
        form_ = Form::devicetree;
        nodes_ = read_devicetree(text);
    } else if (looks_like_offset_dump(text)) {
        form_ = Form::dump;
    } else {
        source_ = has_extension(path_, {".csv", ".tsv"}) ? nullptr : as_source(text);
        form_ = source_ ? Form::source : Form::table;
        beside_ = source_ ? short_values(*source_) : std::vector<ShortArray>{};
    }
}

Reading WaveformFile::read(std::string_view array, std::span<const std::size_t> sizes) const {
    if (form_ == Form::source || form_ == Form::devicetree) {
        Reading reading = source_ ? read_array(*source_, array) : choose_node(text_.value(), nodes_, array);
        if (source_) {
            reading.beside = beside_;
        }
        reading.is_source_code = true;
        return reading;
    }
    if (!array.empty()) {
        throw invalid("there is no array " + quote(array), "the file has no named arrays; leave the name out")
            .at(path_.string());
    }
    if (form_ == Form::binary) {
        return {contents_};
    }
    const TextFile& text = text_.value();
    if (form_ == Form::records) {
        return read_hex_file(text, sizes);
    }
    return form_ == Form::dump
               ? read_offset_dump(text)
               : read_table(text, has_extension(path_, {".hex"}) ? std::optional{Radix::hex} : std::nullopt);
}

}  // namespace epd::formats
