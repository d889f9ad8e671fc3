#include "core/text/parsers/tokens.hpp"

#include <algorithm>

#include "core/base/ascii.hpp"
#include "core/text/values.hpp"

namespace epd::formats {
namespace {

bool is_word_letter(char letter) {
    return is_digit(letter) || letter == '_' || (letter >= 'a' && letter <= 'z') ||
           (letter >= 'A' && letter <= 'Z');
}

bool is_continuation_byte(char letter) {
    return (static_cast<unsigned char>(letter) & 0xC0U) == 0x80;
}

class Lexer {
public:
    Lexer(const TextFile& file, Language language) : file_(file), rest_(file.text), language_(language) {}

    std::vector<Token> run() {
        std::vector<Token> tokens;
        while (skip_blanks(), !rest_.empty()) {
            const auto [kind, size] = measure();
            tokens.push_back({kind, rest_.substr(0, size), line_, starts_line_});
            advance(size);
            // A file of bare values is given its opening brace, which must not hide a directive on line 1.
            starts_line_ = tokens.size() == 1 && tokens.front().is("{");
        }
        tokens.push_back({Token::Kind::end, "", tokens.empty() ? 1 : tokens.back().line, true});
        return tokens;
    }

private:
    [[nodiscard]] char peek(std::size_t at) const { return at < rest_.size() ? rest_[at] : '\0'; }

    void advance(std::size_t size) {
        const std::string_view passed = rest_.substr(0, size);
        line_ += static_cast<int>(std::ranges::count(passed, '\n'));
        rest_.remove_prefix(passed.size());
    }

    [[nodiscard]] std::size_t character_size(std::size_t at) const {
        std::size_t size = 1;
        while (is_continuation_byte(peek(at + size))) {
            ++size;
        }
        return size;
    }

    void skip_blanks() {
        const bool python = language_ == Language::python;
        while (!rest_.empty()) {
            if (rest_.starts_with("\\\n")) {
                advance(2);
            } else if (rest_.starts_with(python ? "#" : "//")) {
                advance(line_comment_size());
            } else if (!python && rest_.starts_with("/*")) {
                advance(block_comment_size());
            } else if (const std::size_t size = character_size(0); trim(rest_.substr(0, size)).empty()) {
                starts_line_ = starts_line_ || rest_.front() == '\n';
                advance(size);
            } else {
                return;
            }
        }
    }

    /// In C, a backslash at its end makes the next line part of the comment.
    [[nodiscard]] std::size_t line_comment_size() const {
        std::size_t end = rest_.find('\n');
        while (language_ == Language::c && end != std::string_view::npos && rest_[end - 1] == '\\') {
            end = rest_.find('\n', end + 1);
        }
        return end;
    }

    [[nodiscard]] std::size_t block_comment_size() const {
        std::size_t depth = 1;
        for (std::size_t at = 2; at < rest_.size(); ++at) {
            if (language_ == Language::rust && rest_[at] == '/' && peek(at + 1) == '*') {
                ++depth;
                ++at;
            } else if (rest_[at] == '*' && peek(at + 1) == '/') {
                ++at;
                if (--depth == 0) {
                    return at + 1;
                }
            }
        }
        throw file_.error(line_, "this comment never ends", "close it with */");
    }

    /// In Rust, an apostrophe may begin a lifetime instead.
    [[nodiscard]] bool opens_string(std::size_t at) const {
        const bool is_character = peek(at + 1) == '\\' || peek(at + 1 + character_size(at + 1)) == '\'';
        return peek(at) == '"' || (peek(at) == '`' && language_ == Language::go) ||
               (peek(at) == '\'' && (language_ != Language::rust || is_character));
    }

    /// One that is never closed ends with its line, as an apostrophe in prose under #if 0 must.
    [[nodiscard]] std::size_t string_end(std::size_t open) const {
        if (rest_[open] == '`') {
            return std::min(rest_.find('`', open + 1), rest_.size() - 1) + 1;
        }
        const bool triple =
            language_ == Language::python && peek(open + 1) == rest_[open] && peek(open + 2) == rest_[open];
        const std::string_view quotes = rest_.substr(open, triple ? 3 : 1);
        std::size_t at = open + quotes.size();
        while (at < rest_.size() && (rest_[at] != '\n' || triple || language_ == Language::rust)) {
            if (rest_.substr(at).starts_with(quotes)) {
                return at + quotes.size();
            }
            at += rest_[at] == '\\' ? 2U : 1U;
        }
        return at;
    }

    [[nodiscard]] std::pair<Token::Kind, std::size_t> measure() const {
        const bool number = is_digit(rest_.front());
        std::size_t size = 0;
        while (is_word_letter(peek(size)) || (number && peek(size) == '.') ||
               (number && language_ == Language::c && peek(size) == '\'' && is_word_letter(peek(size + 1)))) {
            ++size;
        }
        const bool is_prefix =
            size <= 2 && to_lower(rest_.substr(0, size)).find_first_not_of("brfu") == std::string::npos;
        if (is_prefix && opens_string(size)) {
            return {Token::Kind::string, string_end(size)};
        }
        if (size > 0) {
            return {number ? Token::Kind::number : Token::Kind::word, size};
        }
        const bool is_pair =
            rest_.starts_with("::") ||
            (peek(1) == '=' && std::string_view("=!<>+-*|&^").find(peek(0)) != std::string_view::npos) ||
            (language_ == Language::go && rest_.starts_with(":="));
        return {Token::Kind::symbol, is_pair ? 2 : character_size(0)};
    }

    const TextFile& file_;
    std::string_view rest_;
    Language language_;
    int line_ = 1;
    bool starts_line_ = true;
};

}  // namespace

std::vector<Token> tokenize(const TextFile& file, Language language) {
    return Lexer(file, language).run();
}

}  // namespace epd::formats
