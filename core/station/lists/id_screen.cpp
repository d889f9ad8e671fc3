#include "core/station/lists/id_screen.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>

#include "core/base/ascii.hpp"
#include "core/text/parsers/text_file.hpp"
#include "core/text/values.hpp"

namespace epd {
namespace {

using formats::all_digits;
using formats::is_digit;

constexpr std::string_view pattern_advice =
    "if it is an ID, say what every ID looks like with id_pattern in the step";

bool is_letter(char letter) {
    return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z');
}

bool has_digit(std::string_view text) {
    return std::ranges::any_of(text, is_digit);
}

bool is_among(std::string_view word, std::string_view words) {
    return std::ranges::count(formats::words_of(words), word) > 0;
}

/// "K7A0041" is "A9A9999".
std::string order_of(std::string text) {
    for (char& letter : text) {
        letter = is_digit(letter) ? '9' : !is_letter(letter) ? letter : letter >= 'a' ? 'a' : 'A';
    }
    return text;
}

/// "1.00E+11", "410231.0" and their like: digits on both sides of a point.
std::optional<std::string_view> after_point(std::string_view text) {
    const std::size_t point = text.find_first_of(".,");
    return point != std::string_view::npos && all_digits(text.substr(0, point), 10)
               ? std::optional{text.substr(point + 1)}
               : std::nullopt;
}

bool is_zero_fraction(std::string_view text) {
    const auto fraction = after_point(text);
    return fraction && formats::number_in(*fraction, 10) == 0U;
}

bool has_exponent(std::string_view text) {
    const std::size_t at = text.find_first_of("eE");
    if (at == std::string_view::npos || at + 2 >= text.size()) {
        return false;
    }
    const bool is_signed = text[at + 1] == '+' || text[at + 1] == '-';
    const auto fraction = after_point(text.substr(0, at));
    // 100E09 and 12E-05 are IDs.
    return all_digits(text.substr(at + (is_signed ? 2 : 1)), 10) &&
           (fraction ? all_digits(*fraction, 10) : text[at + 1] == '+' && all_digits(text.substr(0, at), 10));
}

/// Whether two lines could come from one counter that has no fixed width: SN-999 and SN-1000.
bool count_on(std::string_view one, std::string_view other, std::string_view numerals) {
    const auto split = [&](std::string_view text) {
        const std::size_t end = text.find_last_of(numerals) + 1;
        const std::size_t start = text.substr(0, end).find_last_not_of(numerals) + 1;
        return std::array{text.substr(0, start), text.substr(start, end - start), text.substr(end)};
    };
    const auto [head, digits, tail] = split(one);
    const auto [other_head, other_digits, other_tail] = split(other);
    if (digits.empty() || other_digits.empty() || digits.front() == '0' || other_digits.front() == '0') {
        return false;
    }
    const bool is_hex = numerals.size() > 10;
    const double first = std::stod((is_hex ? "0x" : "") + std::string(digits.substr(0, 20)));
    const double second = std::stod((is_hex ? "0x" : "") + std::string(other_digits.substr(0, 20)));
    // Many a word is a hex number, so those must be neighbours.
    const bool near = is_hex ? std::abs(first - second) < 2
                             : std::max(first, second) < std::max(2 * std::min(first, second), 1000.0);
    return near && order_of(std::string(head)) == order_of(std::string(other_head)) && tail == other_tail;
}

/// "1-Mar" and "Mar-01".
bool is_date(const std::string& lower) {
    constexpr std::string_view months = "jan feb mar apr may jun jul aug sep oct nov dec";
    const auto parts = formats::words_of(lower, "-");
    const auto is_day = [](std::string_view part) { return part.size() <= 2 && all_digits(part, 10); };
    return parts.size() == 2 && ((is_day(parts[0]) && is_among(parts[1], months)) ||
                                 (is_among(parts[0], months) && is_day(parts[1])));
}

Error not_an_id(const std::string& text, const std::string& what, std::string_view remedy) {
    return invalid(fmt::format("{} {}", quote(text), what), fmt::format("{}; {}", remedy, pattern_advice));
}

}  // namespace

IdScreen::Shape IdScreen::shape_of(const std::string& text) {
    Shape shape{text.size(), text};
    std::erase_if(shape.second, [](char letter) { return is_digit(letter) || is_letter(letter); });
    return shape;
}

IdScreen::IdScreen(std::span<const std::string> lines, bool hex) : lines_(lines), hex_(hex) {
    std::map<std::string, std::size_t> punctuations;
    for (const std::string& line : lines) {
        ++shapes_[shape_of(line)];
        ++punctuations[shape_of(line).second];
        with_space_ += line.find(' ') != std::string::npos ? 1U : 0U;
        if (all_digits(line, 16) && !all_digits(line, 10)) {
            lettered_lengths_.insert(line.size());
        }
        ++starts_[to_lower(line.substr(0, 2))];
        ++orders_[order_of(line)];
        without_digit_ += has_digit(line) ? 0U : 1U;
        if (all_digits(line, 16) && has_digit(line) && (line.front() == '0' || !all_digits(line, 10))) {
            padded_length_ = std::max(padded_length_, line.size());
        }
        has_fractions_ = has_fractions_ || (after_point(line) && !is_zero_fraction(line));
    }
    usual_punctuation_ =
        *std::ranges::max_element(punctuations, {}, &std::pair<const std::string, std::size_t>::second);
    find_usual_shape();
}

void IdScreen::find_usual_shape() {
    const auto commonest =
        std::ranges::max_element(shapes_, {}, &std::pair<const Shape, std::size_t>::second);
    // A list of mixed shapes has none that is usual. Titles and footers are few, or each has a shape of its
    // own.
    const std::size_t others = lines_.size() - commonest->second;
    const bool are_few = others * 10 <= commonest->second ||
                         (others <= commonest->second && others <= 4 && shapes_.size() == others + 1);
    if (commonest->second < 2 || !are_few) {
        return;
    }
    const auto found = std::ranges::find_if(lines_, [&](const std::string& line) {
        return shape_of(line) == commonest->first && (hex_ || has_digit(line));
    });
    if (found != lines_.end()) {
        usual_ = commonest->first;
        example_ = *found;
    }
}

bool IdScreen::is_like_the_ids(const std::string& text) const {
    return has_digit(text) && orders_.contains(order_of(text)) &&
           (lines_.size() == 1 || starts_.contains(to_lower(text.substr(0, 2))));
}

bool IdScreen::has_lost_zeros(const std::string& text) const {
    return all_digits(text, 10) && text.front() != '0' && text.size() < padded_length_ &&
           !lettered_lengths_.contains(text.size());
}

void IdScreen::check_spreadsheet_damage(const std::string& text) const {
    constexpr std::string_view export_again = "export the list again, with the column formatted as text";
    const std::string lower = to_lower(text);
    constexpr std::string_view missing =
        R"(null \n (null) <null> [null] nil none nan nat n/a n.a. <na> undefined unknown missing tbd (blank) (empty) true false - -- ? ??)";
    if (is_among(lower, missing) || (lower == "na" && shapes_.at(shape_of(text)) == 1)) {
        throw not_an_id(text, "is a missing value, not an ID", "fill it in, or delete the line");
    }
    if (text.starts_with('#') || lower.starts_with("err:")) {
        throw not_an_id(text, "is a spreadsheet error, not an ID",
                        "correct the cell, and export the list again");
    }
    if (text.starts_with('\'')) {
        throw not_an_id(text, "has the apostrophe that keeps a number as text in a spreadsheet", "remove it");
    }
    if (text.starts_with('|') || text.ends_with('|')) {
        throw not_an_id(text, "has the border of a table", "export the list as CSV");
    }
    if (has_exponent(text) || is_date(lower) || (is_zero_fraction(text) && !has_fractions_) ||
        text.starts_with('=')) {
        throw not_an_id(text, "is a number from a spreadsheet, not an ID", export_again);
    }
}

/// A word that heads or sums up a list, where no other line begins like it.
bool IdScreen::is_heading_word(const std::string& text) const {
    constexpr std::string_view words =
        "serial serials serialno sn s id ids uid user userid label labels lot batch tray total totals count "
        "sum end eof no nr "
        "number numbers code codes barcode value values hex name page row rows column field sheet list";
    const std::string word = to_lower(std::string(text.begin(), std::ranges::find_if_not(text, is_letter)));
    if (!is_among(word, words) || (word == "s" && !to_lower(text).starts_with("s/n"))) {
        return false;
    }
    // SN-0001 is a serial, whatever the other lines are.
    if (word.size() <= 2 && text.size() >= word.size() + 5 && text[word.size()] == '-' &&
        all_digits(text.substr(word.size() + 1), 10)) {
        return false;
    }
    const bool alone =
        lines_.size() > 1 && orders_.at(order_of(text)) == 1 && starts_.at(to_lower(text.substr(0, 2))) == 1;
    return word.size() == text.size() ? lines_.size() > 1 || word.size() > 2
                                      : alone && (!is_digit(text[word.size()]) || word.size() > 2);
}

/// IDs of several lengths still share their punctuation, and titles and footers are made of words.
bool IdScreen::breaks_punctuation(const std::string& text) const {
    const std::string own = shape_of(text).second;
    const bool has_space = own.find(' ') != std::string::npos;
    return (has_space && with_space_ * 2 <= lines_.size()) ||
           (own != usual_punctuation_.first && usual_punctuation_.second * 10 >= lines_.size() * 9);
}

bool IdScreen::breaks_shape(std::size_t index) const {
    const std::string& text = lines_[index];
    const bool could_be_hex = all_digits(text, 16) && all_digits(usual_ ? example_ : lines_.back(), 16);
    if (lines_.size() > 1 && index == 0 && without_digit_ == 1 && !has_digit(text) && !could_be_hex) {
        return true;
    }
    if (!usual_) {
        return false;
    }
    if (shape_of(text) != *usual_) {
        const auto follows = [&](std::size_t other) {
            return other < lines_.size() && (count_on(text, lines_[other], "0123456789") ||
                                             count_on(text, lines_[other], "0123456789ABCDEFabcdef"));
        };
        return !(shape_of(text).second == usual_->second && (follows(index - 1) || follows(index + 1)));
    }
    // As long as the others by chance, it still neither begins like them nor has its digits where they do.
    const std::size_t others = shapes_.at(*usual_) - 1;
    const auto all_others_share = [&](const std::map<std::string, std::size_t>& counts,
                                      const std::string& own) {
        return counts.at(own) == 1 &&
               std::ranges::any_of(counts, [&](const auto& count) { return count.second >= others; });
    };
    return others > 1 && !could_be_hex && all_others_share(starts_, to_lower(text.substr(0, 2))) &&
           all_others_share(orders_, order_of(text));
}

bool IdScreen::is_odd(std::size_t index) const {
    const std::string& text = lines_[index];
    const bool is_rule = std::ranges::none_of(
        text, [](char letter) { return is_digit(letter) || is_letter(letter) || low_byte(letter) >= 0x80; });
    return is_rule || is_heading_word(text) || breaks_punctuation(text) || breaks_shape(index);
}

std::string IdScreen::role_of(std::size_t index) const {
    const auto is_words = [&](std::size_t at) {
        return std::ranges::any_of(lines_[at],
                                   [](char letter) { return is_letter(letter) || low_byte(letter) >= 0x80; });
    };
    if (!is_words(index) && !has_digit(lines_[index])) {
        return "a rule";
    }
    if (index == 0 && is_words(0)) {
        return lines_.size() > 1 && is_odd(1) && is_words(1) ? "a title" : "a heading";
    }
    return index + 1 == lines_.size() && index > 0 &&
                   order_of(lines_[index]).substr(0, 2) != order_of(lines_[index - 1]).substr(0, 2)
               ? "a footer"
               : "";
}

void IdScreen::check(std::size_t index) const {
    const std::string& text = lines_[index];
    check_spreadsheet_damage(text);
    if (has_lost_zeros(text)) {
        const auto length = [&](std::size_t digits) { return hex_ ? (digits + 1) / 2 : digits; };
        throw not_an_id(
            text,
            fmt::format("has {} {}, where other IDs have {}, so it may have lost its leading zeros",
                        length(text.size()), hex_ ? "bytes" : "digits", length(padded_length_)),
            "export the list again, with the column formatted as text");
    }
    if (!is_odd(index)) {
        return;
    }
    if (const std::string role = role_of(index); !role.empty()) {
        throw not_an_id(text, fmt::format("looks like {}, not an ID", role),
                        index == 0
                            ? "start the line with #, or name the heading with column = \"NAME\" in the step"
                            : "delete the line, or start it with #");
    }
    throw not_an_id(text,
                    usual_ ? "does not have the shape of the other IDs, such as " + quote(example_)
                           : "looks like a heading, not an ID",
                    "correct or delete the line");
}

}  // namespace epd
