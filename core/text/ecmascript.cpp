#include "core/text/ecmascript.hpp"

#include <algorithm>
#include <charconv>
#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "core/base/ascii.hpp"
#include "core/base/bytes.hpp"

namespace epd {
namespace {

/// Every literal byte is written as \xHH, so that PCRE2 can take none for syntax of its own.
class PatternRewriter {
public:
    explicit PatternRewriter(std::string_view pattern) : rest_(pattern) {}

    std::string rewrite() && {
        while (!rest_.empty()) {
            term(next());
        }
        return std::move(out_);
    }

private:
    static constexpr std::string_view digits = "0123456789";

    static std::string literal(unsigned code) { return fmt::format("\\x{:02X}", code); }

    char next() {
        if (rest_.empty()) {
            throw std::invalid_argument("it ends too soon");
        }
        const char letter = rest_.front();
        rest_.remove_prefix(1);
        return letter;
    }

    bool skip(std::string_view text) {
        const bool is_there = rest_.starts_with(text);
        rest_.remove_prefix(is_there ? text.size() : 0);
        return is_there;
    }

    std::string take_all(std::string_view letters) {
        const std::string_view taken = rest_.substr(0, rest_.find_first_not_of(letters));
        rest_.remove_prefix(taken.size());
        return std::string(taken);
    }

    void add_atom(const std::string& atom) {
        atom_ = out_.size();
        is_repeated_ = false;
        out_ += atom;
    }

    /// What cannot be repeated.
    void add_syntax(std::string_view syntax) {
        atom_.reset();
        out_ += syntax;
    }

    void term(char letter) {
        switch (letter) {
        case '^':
            return add_syntax("\\A");
        case '$':
            return add_syntax("\\z");
        case '|':
            return add_syntax("|");
        case '.':
            return add_atom("[^\\n\\r]");
        case '[':
            return add_atom(bracket());
        case '(':
            return open_group();
        case ')':
            return close_group();
        case '*':
        case '+':
        case '?':
            return repeat({letter});
        case '{':
            return repeat(bounds());
        case '\\':
            return escaped_term();
        default:
            return add_atom(literal(low_byte(letter)));
        }
    }

    void open_group() {
        groups_.push_back(out_.size());
        if (!skip("?")) {
            return add_syntax("(");
        }
        const char kind = next();
        if (kind != ':' && kind != '=' && kind != '!') {
            throw std::invalid_argument("only :, = or ! may follow (?");
        }
        add_syntax(fmt::format("(?{}", kind));
    }

    void close_group() {
        if (groups_.empty()) {
            throw std::invalid_argument("a ) has no ( before it");
        }
        add_atom(")");
        atom_ = groups_.back();
        groups_.pop_back();
    }

    std::string bounds() {
        const std::string least = take_all(digits);
        const std::string most = skip(",") ? "," + take_all(digits) : "";
        if (least.empty() || !skip("}")) {
            throw std::invalid_argument("a { must begin a count, such as {3} or {2,5}");
        }
        return '{' + least + most + '}';
    }

    void repeat(const std::string& count) {
        if (!atom_) {
            throw std::invalid_argument(fmt::format("{} has nothing before it to repeat", count));
        }
        // A second count repeats the first, and does not make it possessive.
        if (std::exchange(is_repeated_, true)) {
            out_.insert(*atom_, "(?:");
            out_ += ')';
        }
        out_ += count + (skip("?") ? "?" : "");
    }

    void escaped_term() {
        if (rest_.starts_with('b') || rest_.starts_with('B')) {
            add_syntax(fmt::format("\\{}", next()));
        } else if (!rest_.starts_with('0') && rest_.find_first_of(digits) == 0) {
            add_atom(fmt::format("\\g{{{}}}", take_all(digits)));
        } else {
            add_atom(escape());
        }
    }

    unsigned hex_code(std::size_t length) {
        unsigned code = 0;
        const std::string_view text = rest_.substr(0, length);
        if (std::from_chars(text.data(), text.data() + text.size(), code, 16).ptr - text.data() !=
            static_cast<std::ptrdiff_t>(length)) {
            throw std::invalid_argument("\\x takes two hex digits, and \\u takes four");
        }
        if (code > 0xFF) {
            throw std::invalid_argument(fmt::format(
                "it matches bytes, and \\u{} is none; write the character itself, outside [ ]", text));
        }
        rest_.remove_prefix(length);
        return code;
    }

    /// One byte, or a class of them.
    std::string escape() {
        constexpr std::string_view control_names = "btnvfr";
        const char letter = next();
        if (std::string_view("dDsSwW").find(letter) != std::string_view::npos) {
            return {'\\', letter};
        }
        if (const std::size_t index = control_names.find(letter); index != std::string_view::npos) {
            return literal('\b' + static_cast<unsigned>(index));
        }
        if (letter == 'x' || letter == 'u') {
            return literal(hex_code(letter == 'x' ? 2 : 4));
        }
        if (letter == 'c') {
            return literal(low_byte(next()) & 0x1FU);
        }
        if (letter >= '1' && letter <= '9') {
            throw std::invalid_argument("a back reference cannot stand between [ and ]");
        }
        return literal(letter == '0' ? 0 : low_byte(letter));
    }

    std::string named_class() {
        std::string name;
        while (!skip(":]")) {
            name += next();
        }
        name = to_lower(name);
        if (name == "d" || name == "s" || name == "w") {
            return '\\' + name;
        }
        if (name.empty() ||
            !std::ranges::all_of(name, [](char each) { return each >= 'a' && each <= 'z'; })) {
            throw std::invalid_argument(fmt::format("[:{}:] is not a class of characters", name));
        }
        return "[:" + name + ":]";
    }

    std::string bracket() {
        const bool is_negated = skip("^");
        if (skip("]")) {
            return is_negated ? "[\\s\\S]" : "[^\\s\\S]";
        }
        std::string members;
        while (!skip("]")) {
            if (skip("[:")) {
                members += named_class();
            } else if (skip("[.") || skip("[=")) {
                throw std::invalid_argument("write the characters themselves in place of [. .] and [= =]");
            } else if (const char letter = next(); letter == '\\') {
                members += escape();
            } else {
                members += letter == '-' ? "-" : literal(low_byte(letter));
            }
        }
        return (is_negated ? "[^" : "[") + members + ']';
    }

    std::string_view rest_;
    std::string out_;
    /// Where in `out_` the open groups begin, and what a count would repeat.
    std::vector<std::size_t> groups_;
    std::optional<std::size_t> atom_;
    bool is_repeated_ = false;
};

}  // namespace

std::string pcre2_from_ecmascript(std::string_view pattern) {
    return PatternRewriter(pattern).rewrite();
}

}  // namespace epd
