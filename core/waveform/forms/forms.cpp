#include "core/waveform/forms/forms.hpp"

#include <algorithm>
#include <initializer_list>

#include "core/base/ascii.hpp"
#include "core/system/output_file.hpp"
#include "core/text/values.hpp"
#include "core/waveform/forms/arrays.hpp"
#include "core/waveform/forms/hex_file.hpp"
#include "core/waveform/forms/offset_dump.hpp"
#include "core/waveform/forms/table.hpp"

namespace epd::forms {
namespace {

bool has_extension(const Path& path, std::initializer_list<std::string_view> extensions) {
    return std::ranges::find(extensions, to_lower(path.extension().string())) != extensions.end();
}

std::optional<Language> language_named(const Path& path) {
    if (has_extension(path, {".c", ".h", ".cc", ".cpp", ".cxx", ".hh", ".hpp", ".inc", ".ino"})) {
        return Language::c;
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

/// Nothing for text that turns out to be a table.
std::optional<Reading> read_source(const TextFile& file, std::string_view array) {
    auto certain = language_named(file.name);
    if (!certain && has_conditionals(file)) {
        certain = Language::c;
    }
    const auto language = certain ? certain : language_seen(file);
    auto reading = language ? read_array(file, *language, array) : std::nullopt;
    if (reading || !certain) {
        return reading;
    }
    // Some sources are only the values, to be included between brackets.
    if (file.without_comments().text.find_first_of("=;({[") != std::string::npos) {
        throw file.error(0, "no array of bytes was found",
                         "write the waveform as NAME = followed by its values");
    }
    const std::string text = certain == Language::c ? "{" + file.text + "\n}" : "[" + file.text + "\n]";
    return read_array({file.name, text}, *certain, array);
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

void refuse_array_name(std::string_view file, std::string_view array) {
    if (!array.empty()) {
        throw invalid("there is no array " + quote(array), "the file has no named arrays; leave the name out")
            .at(file);
    }
}

/// Binary data under such a name is refused.
bool is_text_name(const Path& path) {
    return language_named(path) ||
           has_extension(path, {".txt", ".csv", ".tsv", ".toml", ".hex", ".ihex", ".srec", ".s19", ".mot"});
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

Reading read_binary(const Path& path, ByteView contents, std::string_view array) {
    if (has_extension(path, {".xls", ".xlsx", ".ods"})) {
        throw invalid("a spreadsheet's own format is not read", "save the sheet as CSV").at(path.string());
    }
    refuse_array_name(path.string(), array);
    return {to_bytes(contents), {}};
}

Reading read_text_form(const TextFile& file, std::string_view array, std::span<const std::size_t> sizes) {
    const bool is_records = looks_like_hex_file(file);
    const bool is_dump = !is_records && looks_like_offset_dump(file);
    if (!is_records && !is_dump && !has_extension(file.name, {".csv", ".tsv"})) {
        if (auto reading = read_source(file, array)) {
            return std::move(*reading);
        }
    }
    refuse_array_name(file.name, array);
    if (is_records) {
        return read_hex_file(file, sizes);
    }
    return is_dump ? read_offset_dump(file)
                   : read_table(
                         file, has_extension(file.name, {".hex"}) ? std::optional{Radix::hex} : std::nullopt);
}

}  // namespace epd::forms
