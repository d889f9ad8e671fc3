#include "core/waveform/formats/offset_dump.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/text/values.hpp"

namespace epd::formats {
namespace {

constexpr auto dump_again = "dump the file again with xxd or hexdump -C";

struct DumpLine {
    std::uint32_t offset = 0;
    std::size_t offset_digits = 0;
    bool has_colon = false;
    std::string_view rest;
};

std::optional<DumpLine> split_offset(std::string_view text) {
    const std::size_t end = std::min(text.find_first_of(": \t"), text.size());
    std::string_view digits = text.substr(0, end);
    digits.remove_prefix(digits.starts_with("0x") || digits.starts_with("0X") ? 2 : 0);
    digits.remove_suffix(digits.ends_with('h') ? 1 : 0);
    const auto offset = number_in(digits, 16);
    if (!offset) {
        return std::nullopt;
    }
    const bool has_colon = text.substr(end).starts_with(':');
    return DumpLine{*offset, digits.size(), has_colon, text.substr(end + (has_colon ? 1 : 0))};
}

bool is_text_column(std::string_view rest, ByteView bytes) {
    std::string shown;
    for (const std::uint8_t byte : bytes) {
        shown += byte >= ' ' && byte <= '~' ? static_cast<char>(byte) : '.';
    }
    const std::string_view column = trim(rest);
    return (rest.starts_with("  ") && column == trim(shown)) || column == '|' + shown + '|' ||
           column == '>' + shown + '<';
}

Bytes read_row(const TextFile& file, int line, const DumpLine& dump) {
    constexpr std::size_t widest_row = 256;
    Bytes row;
    for (std::string_view rest = dump.rest; !trim(rest).empty() && !is_text_column(rest, row);) {
        rest.remove_prefix(rest.find_first_not_of(" \t"));
        const std::string_view group = rest.substr(0, rest.find_first_of(" \t"));
        const auto bytes = hex_pairs(group);
        if (!bytes || row.size() > widest_row) {
            throw file.error(line, quote(rest) + " is neither bytes nor the text of the bytes before it",
                             dump_again);
        }
        // Without -C, hexdump prints words in the byte order of the machine.
        if (bytes->size() > 1 && !dump.has_colon) {
            throw file.error(line, quote(group) + " is a word, whose byte order cannot be told", dump_again);
        }
        append(row, *bytes);
        rest.remove_prefix(group.size());
    }
    return row;
}

}  // namespace

bool looks_like_offset_dump(const TextFile& file) {
    const std::vector<TextLine> lines = file.lines();
    const auto first = std::ranges::find_if_not(lines, &TextLine::is_comment);
    const auto dump = first == lines.end() ? std::nullopt : split_offset(first->text);
    if (!dump || !(dump->rest.starts_with(' ') || dump->rest.starts_with('\t'))) {
        return false;
    }
    const std::vector<std::string_view> words = words_of(dump->rest);
    if (words.empty() || !all_digits(words.front(), 16) || words.front().size() < 2) {
        return false;
    }
    return dump->has_colon || (dump->offset_digits >= 4 && dump->offset_digits > words.front().size());
}

Reading read_offset_dump(const TextFile& file) {
    Reading reading;
    std::optional<std::size_t> base;
    Bytes row;
    int open_repeat = 0;
    for (const TextLine& line : file.lines()) {
        if (line.is_comment()) {
            continue;
        }
        if (line.text == "*" && !row.empty()) {
            open_repeat = line.number;
            continue;
        }
        const auto dump = split_offset(line.text);
        if (!dump) {
            throw file.error(line.number, quote(line.text) + " does not start with an offset", dump_again);
        }
        base = base.value_or(dump->offset);
        while (open_repeat != 0 && *base + reading.bytes.size() < dump->offset &&
               reading.bytes.size() <= max_values) {
            append(reading.bytes, row);
        }
        open_repeat = 0;
        if (reading.bytes.size() > max_values) {
            throw file.too_long(line.number);
        }
        if (const std::size_t due = *base + reading.bytes.size(); dump->offset != due) {
            throw file.error(line.number,
                             fmt::format("the offset is {:X} where {:X} should follow", dump->offset, due),
                             "a line is missing, or the offsets are not hex; dump the file again with xxd");
        }
        row = read_row(file, line.number, *dump);
        append(reading.bytes, row);
    }
    if (open_repeat != 0) {
        throw file.error(open_repeat, "no offset says how far this * repeats", dump_again);
    }
    if (base.value_or(0) != 0) {
        reading.notes.push_back(fmt::format("offset 0x{:X} is taken as the first byte", *base));
    }
    return reading;
}

}  // namespace epd::formats
