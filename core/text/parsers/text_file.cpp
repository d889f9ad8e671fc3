#include "core/text/parsers/text_file.hpp"

#include <algorithm>
#include <charconv>
#include <limits>

#include <fmt/core.h>

#include "core/text/values.hpp"

namespace epd::formats {
namespace {

bool starts_line_comment(std::string_view text, std::size_t at) {
    const std::string_view rest = text.substr(at);
    const bool after_space =
        at == 0 || std::string_view(" \t\n").find(text[at - 1]) != std::string_view::npos;
    return rest.starts_with("//") || (rest.starts_with('#') && after_space && !is_cell_error(rest));
}

}  // namespace

Error TextFile::error(int line, const std::string& message, std::string hint) const {
    const Error error = invalid(message, std::move(hint));
    if (name.empty()) {
        return line == 0 ? error : error.at(fmt::format("line {}", line));
    }
    return error.at(line == 0 ? name : fmt::format("{}:{}", name, line));
}

Error TextFile::too_long(int line, std::size_t most) const {
    return error(line, fmt::format("more than {} bytes, which is too many", most),
                 "check that it is the right file");
}

std::vector<TextLine> TextFile::lines() const {
    std::vector<TextLine> found;
    int number = 0;
    for (std::size_t start = 0; start < text.size();) {
        const std::size_t end = std::min(text.find('\n', start), text.size());
        ++number;
        if (const auto line = trim(std::string_view(text).substr(start, end - start)); !line.empty()) {
            found.push_back({number, line});
        }
        start = end + 1;
    }
    return found;
}

TextFile TextFile::without_comments() const {
    TextFile bare = *this;
    int line = 1;
    for (std::size_t at = 0; at < text.size();) {
        std::size_t end = at;
        if (starts_line_comment(text, at)) {
            end = std::min(text.find('\n', at), text.size());
        } else if (text.compare(at, 2, "/*") == 0) {
            end = text.find("*/", at + 2);
            if (end == std::string::npos) {
                throw error(line, "this comment never ends", "close it with */");
            }
            end += 2;
        }
        for (const std::size_t stop = std::max(end, at + 1); at < stop; ++at) {
            if (text[at] == '\n') {
                ++line;
            } else if (at < end) {
                bare.text[at] = ' ';
            }
        }
    }
    return bare;
}

bool is_cell_error(std::string_view text) {
    const std::string_view word = text.substr(0, text.find_first_of(" \t\n,;\""));
    if (!word.starts_with('#') || word.size() < 3 || word.size() > 24 ||
        word.find_first_of("abcdefghijklmnopqrstuvwxyz#", 1) != std::string_view::npos) {
        return false;
    }
    // Each language has its own words: #VALUE!, #WERT!, #NAME?, #N/A, #N/D and #NV.
    const bool not_available = word.find('/') != std::string_view::npos && word.size() <= 7;
    return word.ends_with('!') || word.ends_with('?') || not_available || word == "#NV";
}

bool is_digit(char letter) {
    return letter >= '0' && letter <= '9';
}

bool all_digits(std::string_view text, int radix) {
    return number_in(text, radix).has_value();
}

std::optional<std::uint32_t> number_in(std::string_view digits, int radix) {
    std::uint32_t value = 0;
    const char* end = digits.data() + digits.size();
    const auto [stop, problem] = std::from_chars(digits.data(), end, value, radix);
    if (digits.empty() || stop != end) {
        return std::nullopt;
    }
    return problem == std::errc{} ? value : std::numeric_limits<std::uint32_t>::max();
}

std::optional<Bytes> hex_pairs(std::string_view digits) {
    if (digits.size() % 2 != 0 || !all_digits(digits, 16)) {
        return std::nullopt;
    }
    Bytes bytes;
    for (std::size_t at = 0; at < digits.size(); at += 2) {
        bytes.push_back(low_byte(*number_in(digits.substr(at, 2), 16)));
    }
    return bytes;
}

std::vector<std::string_view> words_of(std::string_view text, std::string_view separators) {
    std::vector<std::string_view> words;
    for (std::size_t start = text.find_first_not_of(separators); start != std::string_view::npos;) {
        const std::size_t end = std::min(text.find_first_of(separators, start), text.size());
        words.push_back(text.substr(start, end - start));
        start = text.find_first_not_of(separators, end);
    }
    return words;
}

}  // namespace epd::formats
