#include "core/text/parsers/literals.hpp"

#include <algorithm>

#include "core/base/ascii.hpp"
#include "core/text/values.hpp"

namespace epd::formats {
namespace {

std::string_view without_suffix(std::string_view digits, Language language) {
    if (language == Language::c) {
        return digits.substr(0, digits.find_last_not_of("ul") + 1);
    }
    for (const std::string_view suffix : {"u8", "usize"}) {
        if (language == Language::rust && digits.ends_with(suffix)) {
            digits.remove_suffix(suffix.size());
        }
    }
    return digits;
}

std::size_t digits_at_start(std::string_view text, int radix, std::size_t most) {
    std::size_t count = 0;
    while (count < most && all_digits(text.substr(count, 1), radix)) {
        ++count;
    }
    return count;
}

/// Takes what follows a backslash from `rest`. Nothing for an escape that is not one byte.
std::optional<std::uint32_t> take_escape(std::string_view& rest, Language language) {
    constexpr std::string_view letters = "nrt\\'\"abfv";
    constexpr std::string_view meanings = "\n\r\t\\'\"\a\b\f\v";
    if (const std::size_t known = letters.find(rest.front()); known != std::string_view::npos) {
        rest.remove_prefix(1);
        return meanings[known];
    }
    const bool hex = rest.front() == 'x';
    rest.remove_prefix(hex ? 1 : 0);
    // C takes every hex digit that follows, and Rust has no octal but \0.
    const std::size_t most_hex = language == Language::c ? rest.size() : 2;
    const std::size_t most_octal = language == Language::rust ? 1 : 3;
    const std::size_t count =
        hex ? digits_at_start(rest, 16, most_hex) : digits_at_start(rest, 8, most_octal);
    const auto value = number_in(rest.substr(0, count), hex ? 16 : 8);
    rest.remove_prefix(count);
    return hex && count < 2 && language != Language::c ? std::nullopt : value;
}

}  // namespace

std::optional<std::uint32_t> integer_of(const Token& token, Language language) {
    if (token.kind != Token::Kind::number) {
        return std::nullopt;
    }
    std::string spelling = to_lower(token.text);
    std::erase(spelling, language == Language::c ? '\'' : '_');
    const std::string_view digits = without_suffix(spelling, language);
    for (const auto& [prefix, radix] : {std::pair{"0x", 16}, {"0b", 2}, {"0o", 8}}) {
        if (digits.starts_with(prefix)) {
            return number_in(digits.substr(2), radix);
        }
    }
    if (!digits.starts_with('0') || language == Language::rust) {
        return number_in(digits, 10);
    }
    const auto octal = number_in(digits, 8);
    return language == Language::c || language == Language::go || octal == 0U ? octal : std::nullopt;
}

bool is_octal_in_c(const Token& token) {
    return token.text.size() > 2 && token.text[0] == '0' && is_digit(token.text[1]) &&
           integer_of(token, Language::c) >= 8U;
}

bool is_byte_string(const Token& token, Language language) {
    if (token.kind != Token::Kind::string) {
        return false;
    }
    if (language == Language::c || language == Language::go) {
        return token.text.starts_with('"') && token.text.find("\\x") != std::string_view::npos;
    }
    const std::string start = to_lower(token.text.substr(0, 2));
    return start == "b\"" || (start == "b'" && language == Language::python);
}

std::string_view string_body(const TextFile& file, const Token& token) {
    const std::string_view quoted = token.text.substr(token.text.find_first_of("\"'"));
    const bool triple = quoted.starts_with(std::string(3, quoted.front()));
    const std::string_view quotes = quoted.substr(0, triple ? 3 : 1);
    if (quoted.size() < 2 * quotes.size() || !quoted.ends_with(quotes)) {
        throw file.error(token.line, "this string never ends", "close its quotes");
    }
    return quoted.substr(quotes.size(), quoted.size() - 2 * quotes.size());
}

Bytes bytes_of_string(const TextFile& file, const Token& token, Language language) {
    Bytes bytes;
    for (std::string_view rest = string_body(file, token); !rest.empty();) {
        const std::string_view start = rest;
        rest.remove_prefix(1);
        if (start.starts_with("\\\n")) {
            const std::size_t indent = std::min(rest.find_first_not_of(" \t\n"), rest.size());
            rest.remove_prefix(language == Language::rust ? indent : 1);
            continue;
        }
        std::optional<std::uint32_t> value;
        if (start.front() == '\\') {
            value = rest.empty() ? std::nullopt : take_escape(rest, language);
        } else if (start.front() >= ' ' && start.front() <= '~') {
            value = start.front();
        }
        if (!value || *value > 0xFF) {
            throw file.error(token.line, "the string is not plain bytes from " + quote(start),
                             "write each byte as \\x and two hex digits");
        }
        bytes.push_back(low_byte(*value));
    }
    return bytes;
}

}  // namespace epd::formats
