#include "core/waveform/formats/radix.hpp"

#include <algorithm>
#include <bit>

#include <fmt/core.h>

#include "core/base/ascii.hpp"
#include "core/text/values.hpp"

namespace epd::formats {
namespace {

constexpr auto add_prefixes = "write every hex value with 0x, or put a title row of 'hex' or 'decimal' first";

struct Number {
    int line = 0;
    std::string_view text;
    std::string_view digits;
    /// 0 without a prefix or suffix.
    int radix = 0;

    [[nodiscard]] bool has_letter() const { return radix == 0 && !all_digits(digits, 10); }
    /// 100 to 255 cannot be one byte in hex.
    [[nodiscard]] bool proves_decimal() const {
        return radix == 0 && digits.size() == 3 && !has_letter() && digits.front() != '0';
    }
};

std::optional<Number> number_from(int line, std::string_view word) {
    const std::string start = to_lower(word.substr(0, 2));
    Number number{line, word, word, 0};
    if (start == "0x") {
        number = {line, word, word.substr(2), 16};
    } else if (start == "0b" && word.size() == 10 && all_digits(word.substr(2), 2)) {
        number = {line, word, word.substr(2), 2};
    } else if (word.size() > 2 && (word.ends_with('h') || word.ends_with('H'))) {
        number = {line, word, word.substr(0, word.size() - 1), 16};
    } else if (word.ends_with(".0") || word.ends_with(".00")) {
        // Some programs save every number with decimals.
        number.digits = word.substr(0, word.rfind('.'));
    }
    // Dec and Add are titles, since no byte has three hex letters.
    const bool is_word = word.size() == 3 && std::ranges::none_of(word, is_digit) && number.radix == 0;
    return all_digits(number.digits, 16) && !is_word ? std::optional{number} : std::nullopt;
}

/// Colons separate bytes only between pairs of digits: 1:30 is a time.
std::vector<std::string_view> words_in(const Cell& cell) {
    auto pairs = words_of(cell.text, " \t:");
    const bool all_pairs = std::ranges::all_of(pairs, [](std::string_view word) { return word.size() == 2; });
    return all_pairs && pairs.size() > 1 ? pairs : words_of(cell.text);
}

Error not_a_number(const TextFile& file, int line, std::string_view word) {
    const bool mangled =
        std::ranges::any_of(word, is_digit) && word.find_first_of("+-/.,") != std::string_view::npos;
    return file.error(
        line, quote(word) + " is not a byte",
        mangled
            ? "if a spreadsheet made a number or a date of it, format the cells as text and enter it again"
            : "keep only numbers from 0 to 255, and start a comment with #");
}

std::vector<Number> numbers_in(const TextFile& file, const Row& cells) {
    std::vector<Number> numbers;
    for (const Cell& cell : cells) {
        for (const std::string_view word : words_in(cell)) {
            const auto number = number_from(cell.line, word);
            if (!number) {
                throw not_a_number(file, cell.line, word);
            }
            if (numbers.size() == max_values) {
                throw file.too_long(cell.line);
            }
            numbers.push_back(*number);
        }
    }
    return numbers;
}

/// As xxd -p prints it: unbroken hex digits, of which only the last run may be a single byte.
std::optional<Bytes> read_runs(const std::vector<Number>& numbers) {
    Bytes bytes;
    for (const Number& number : numbers) {
        const auto run = hex_pairs(number.text);
        if (!run || (run->size() < 2 && (&number != &numbers.back() || numbers.size() == 1))) {
            return std::nullopt;
        }
        append(bytes, *run);
    }
    const bool all_binary =
        std::ranges::all_of(numbers, [](const Number& number) { return number.radix == 2; });
    return all_binary ? std::nullopt : std::optional{bytes};
}

/// As od -x prints them, in the byte order of its machine.
void refuse_words(const TextFile& file, const std::vector<Number>& runs) {
    if (runs.size() > 1 && runs[1].line == runs[0].line && runs[0].text.size() <= 16 &&
        std::has_single_bit(runs[0].text.size())) {
        throw file.error(runs[0].line, quote(runs[0].text) + " is a word, whose byte order cannot be told",
                         "write the bytes apart, or dump the file again with xxd");
    }
}

Radix radix_of(const TextFile& file, const std::vector<Number>& numbers, std::optional<Radix> stated) {
    const auto hex = std::ranges::find_if(numbers, &Number::has_letter);
    const auto decimal = std::ranges::find_if(numbers, &Number::proves_decimal);
    if (hex != numbers.end() && stated == Radix::decimal) {
        throw file.error(hex->line, quote(hex->text) + " is hex, but the title says decimal", add_prefixes);
    }
    if (hex != numbers.end() || stated) {
        return stated.value_or(Radix::hex);
    }
    // Nobody pads decimal to two digits, so beside 08 a 128 is as likely a slip as a proof.
    const bool padded = std::ranges::any_of(numbers, [](const Number& number) {
        return number.radix == 0 && number.digits.size() == 2 && number.digits.front() == '0';
    });
    const auto doubtful = std::ranges::find_if(
        numbers, [](const Number& number) { return number.radix == 0 && number_in(number.digits, 10) > 9U; });
    if (doubtful != numbers.end() && (decimal == numbers.end() || padded)) {
        throw file.error(
            doubtful->line,
            quote(doubtful->text) + " could be hex or decimal, and nothing in the file tells which",
            add_prefixes);
    }
    return Radix::decimal;
}

std::uint32_t value_of(const Number& number, Radix radix) {
    const int bare = radix == Radix::hex ? 16 : 10;
    return number_in(number.digits, number.radix == 0 ? bare : number.radix).value_or(UINT32_MAX);
}

}  // namespace

std::vector<Row> cells_of_dump(const TextFile& file) {
    const TextFile bare = file.without_comments();
    return split_cells(bare, delimiter_of(bare.text).value_or(' '), 8 * max_values);
}

bool is_numeric(const Cell& cell) {
    const auto words = words_in(cell);
    return !words.empty() && std::ranges::all_of(words, [&](std::string_view word) {
        return number_from(cell.line, word).has_value();
    });
}

std::optional<std::uint32_t> number_of(const Cell& cell, Radix radix) {
    const auto number = number_from(cell.line, cell.text);
    return number ? std::optional{value_of(*number, radix)} : std::nullopt;
}

Bytes bytes_of_cells(const TextFile& file, const Row& cells, std::optional<Radix> stated) {
    const std::vector<Number> numbers = numbers_in(file, cells);
    if (auto runs = stated == Radix::decimal ? std::nullopt : read_runs(numbers)) {
        refuse_words(file, numbers);
        return std::move(*runs);
    }
    const Radix radix = radix_of(file, numbers, stated);
    Bytes bytes;
    for (const Number& number : numbers) {
        const std::uint32_t value = value_of(number, radix);
        const bool bare_hex = number.radix == 0 && radix == Radix::hex;
        if (bare_hex && number.digits.size() > 2) {
            throw file.error(
                number.line, quote(number.text) + " is not one byte in hex, as the other values are",
                "write two hex digits for each byte; in a spreadsheet, format the cells as text");
        }
        if (value > 0xFF) {
            throw file.error(number.line, quote(number.text) + " is above 255",
                             "give one byte for each value");
        }
        bytes.push_back(low_byte(value));
    }
    return bytes;
}

}  // namespace epd::formats
