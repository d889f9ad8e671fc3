#include "core/waveform/formats/skipped.hpp"

#include <algorithm>
#include <array>

#include "core/base/ascii.hpp"
#include "core/text/values.hpp"

namespace epd::formats {
namespace {

/// A date or a range of temperatures has two numbers in a row.
constexpr int shortest_run = 3;

struct ValueSigns {
    int prefixed = 0;
    int longest_run = 0;
    bool sets_register = false;
    /// The byte that follows a register's name.
    std::optional<std::uint32_t> register_code;
};

bool names_register(std::string_view word) {
    constexpr std::array<std::string_view, 13> names{"gate", "vgh",     "vgl",     "vsh",  "vsh1",
                                                     "vsh2", "vsl",     "vcom",    "eopt", "gdv",
                                                     "sdv",  "voltage", "voltages"};
    return std::ranges::count(names, word) > 0;
}

/// "18v", or "18" before "v".
bool is_volts(std::string_view word, std::string_view next) {
    const std::string_view number = word.substr(0, word.size() - (word.ends_with('v') ? 1 : 0));
    return (word.ends_with('v') || next == "v") && std::ranges::any_of(number, is_digit) &&
           number.find_first_not_of("+-.0123456789") == std::string_view::npos;
}

ValueSigns signs_in(const std::string& text) {
    ValueSigns signs;
    int run = 0;
    int volts = 0;
    std::string_view previous;
    const std::string lower = to_lower(text);
    const auto words = words_of(lower, " \t:=,;/()[]{}");
    for (std::size_t i = 0; i < words.size(); ++i) {
        const std::string_view word = words[i];
        const std::string_view next = i + 1 < words.size() ? words[i + 1] : "";
        const Cell cell{0, std::string(word)};
        const bool has_digit = std::ranges::any_of(word, is_digit);
        const bool is_byte = number_of(cell, Radix::decimal).value_or(0x100) <= 0xFF ||
                             (number_of(cell, Radix::hex).value_or(0x100) <= 0xFF && word.size() == 2);
        const bool is_prefixed_byte = is_byte && (word.starts_with("0x") || word.ends_with('h')) && has_digit;
        // 0x32 is the LUT's own command, which a title may well name.
        signs.prefixed += is_prefixed_byte && number_of(cell, Radix::hex) != 0x32U ? 1 : 0;
        run = is_byte ? run + 1 : 0;
        signs.longest_run = std::max(signs.longest_run, run);
        volts += is_volts(word, next) ? 1 : 0;
        // "VCOM 2 panels" counts something.
        const bool counts =
            word.size() == 1 && next.size() > 2 && !names_register(next) && !is_digit(next.front());
        if (names_register(previous) && !counts &&
            (is_byte || is_digit(word.front()) || (word.front() == '-' && has_digit))) {
            signs.sets_register = true;
            signs.register_code = is_prefixed_byte ? number_of(cell, Radix::hex) : signs.register_code;
        }
        previous = word == "v" || word == "level" ? previous : word;
    }
    signs.sets_register = signs.sets_register || volts > 1;
    return signs;
}

Error holds_values(const TextFile& file, int line, const std::string& text) {
    return file.error(
        line,
        "this row has values among its words, so it cannot be skipped as a title or a label: " + quote(text),
        "put the values in their places, in cells of their own; if they are not part of the waveform, start "
        "the line with #");
}

}  // namespace

void require_no_values(const TextFile& file, const Row& row) {
    std::string text;
    int numbers = 0;
    for (const Cell& cell : row) {
        text.append(text.empty() ? "" : " ").append(cell.text);
        numbers +=
            cell.text.size() <= 3 && is_numeric(cell) && std::ranges::any_of(cell.text, is_digit) ? 1 : 0;
    }
    if (const ValueSigns signs = signs_in(text); signs.prefixed > 0 || signs.longest_run >= shortest_run ||
                                                 signs.sets_register || numbers > shortest_run) {
        throw holds_values(file, row.front().line, text);
    }
}

void require_only_label(const TextFile& file, const Row& row, const Cell& cell) {
    constexpr std::array<std::uint32_t, 6> opcodes{0x03, 0x04, 0x2C, 0x3A, 0x3B, 0x3F};
    const ValueSigns signs = signs_in(cell.text);
    const bool adds_code = signs.register_code && std::ranges::count(opcodes, *signs.register_code) == 0 &&
                           std::ranges::none_of(row, [&](const Cell& other) {
                               return number_of(other, Radix::hex) == signs.register_code;
                           });
    if (signs.prefixed > 1 || signs.longest_run >= shortest_run || adds_code) {
        throw holds_values(file, cell.line, cell.text);
    }
}

}  // namespace epd::formats
