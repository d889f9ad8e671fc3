#include "core/text/parsers/initializer.hpp"

#include <set>

#include <fmt/core.h>

#include "core/text/files.hpp"
#include "core/text/parsers/literals.hpp"
#include "core/text/values.hpp"

namespace epd::formats {
namespace {

constexpr auto write_numbers = "write every value as a plain number from 0 to 255";

/// Skips what stands before an array without changing its bytes: a type in Go, and &, * and vec! in Rust.
Tokens after_prefix(Tokens tokens, Language language) {
    if (language == Language::go) {
        return tokens.subspan(go_type_size(tokens));
    }
    if (language != Language::rust) {
        return tokens;
    }
    const bool is_vector = tokens[0].is("vec") && tokens[1].is("!");
    return tokens.subspan(is_vector ? 2 : tokens[0].is("&") || tokens[0].is("*") ? 1 : 0);
}

/// The bracket that closes `token`, if it opens a list in this language.
std::string_view closer_of(const Token& token, Language language) {
    if (language == Language::c || language == Language::go) {
        return token.is("{") ? "}" : "";
    }
    return token.is("[") ? "]" : token.is("(") && language == Language::python ? ")" : "";
}

bool is_conversion(const Token& token, Language language) {
    return language == Language::python && (token.is("bytes") || token.is("bytearray") || token.is("const") ||
                                            token.is("list") || token.is("tuple"));
}

class Parser {
public:
    Parser(const TextFile& file, Tokens tokens, Language language, std::size_t most)
        : file_(file), rest_(tokens), language_(language), most_(most) {}

    Initializer run() {
        result_.bytes = sequence(0);
        const bool new_statement =
            next().kind == Token::Kind::end ||
            ((language_ == Language::python || language_ == Language::go) && next().starts_line &&
             (next().kind != Token::Kind::symbol || next().is("@")));
        if (!new_statement && !next().is(";") && !next().is(",") && !next().is("}") && !next().is(")")) {
            throw file_.error(next().line, fmt::format("the array goes on with {}", quote(next().text)),
                              "write the finished array with nothing done to it");
        }
        return std::move(result_);
    }

private:
    [[nodiscard]] const Token& next() const { return rest_.front(); }

    const Token& take() {
        const Token& token = next();
        rest_ = rest_.subspan(token.kind == Token::Kind::end ? 0 : 1);
        return token;
    }

    bool accept(std::string_view spelling) {
        const bool found = next().is(spelling);
        rest_ = rest_.subspan(found ? 1 : 0);
        return found;
    }

    void expect(std::string_view spelling) {
        if (!accept(spelling)) {
            throw unexpected(next());
        }
    }

    [[nodiscard]] Error unexpected(const Token& token) const {
        switch (token.kind) {
        case Token::Kind::end:
            return file_.error(token.line, "the file ends inside the array",
                               "it is cut short; copy all of it");
        case Token::Kind::directive:
            return file_.error(
                token.line,
                fmt::format("#{} inside the array makes its values depend on the build", token.text),
                "keep only the values that apply, or choose them with #if 0 and #if 1");
        case Token::Kind::word:
            return file_.error(token.line, quote(token.text) + " is a macro or a name, not a number",
                               write_numbers);
        case Token::Kind::number:
            return file_.error(token.line, "a comma is missing before " + quote(token.text), "add it");
        default:
            return file_.error(token.line, quote(token.text) + " is not understood among the values",
                               write_numbers);
        }
    }

    std::uint32_t integer() {
        const Token& token = take();
        if (token.kind != Token::Kind::number) {
            throw unexpected(token);
        }
        const auto value = integer_of(token, language_);
        if (!value) {
            throw file_.error(token.line, quote(token.text) + " is not a whole number in this language",
                              "write hex with 0x, and decimal without a leading zero");
        }
        if ((language_ == Language::c || language_ == Language::go) && is_octal_in_c(token) &&
            result_.notes.empty()) {
            result_.notes.push_back(fmt::format("a leading zero means octal in {}, so {} on line {} is {}",
                                                language_ == Language::c ? "C" : "Go", token.text, token.line,
                                                *value));
        }
        return *value;
    }

    std::uint8_t byte() {
        const Token& token = next();
        const std::uint32_t value = integer();
        if (value > 0xFF) {
            throw file_.error(token.line, quote(token.text) + " is above 255", write_numbers);
        }
        return low_byte(value);
    }

    void add(Bytes& to, ByteView more, std::size_t times = 1) const {
        if (times > most_ || to.size() + more.size() * times > most_) {
            throw file_.too_long(next().line, most_);
        }
        for (std::size_t i = 0; i < times && !more.empty(); ++i) {
            append(to, more);
        }
    }

    /// Python joins sequences with + and repeats them with *.
    Bytes sequence(std::size_t depth) {
        if (depth >= max_nesting) {
            throw file_.error(next().line, fmt::format("brackets are nested more than {} deep", max_nesting),
                              "write the values as one list");
        }
        const bool python = language_ == Language::python;
        Bytes joined;
        do {
            const Bytes part = operand(depth);
            add(joined, part, python && accept("*") ? integer() : 1);
        } while ((python || language_ == Language::go) && accept("+"));
        return joined;
    }

    Bytes operand(std::size_t depth) {
        rest_ = after_prefix(rest_, language_);
        if (is_byte_string(next(), language_)) {
            return strings();
        }
        const Token& first = take();
        if (language_ == Language::go && first.is("(")) {
            Bytes converted = sequence(depth + 1);
            expect(")");
            return converted;
        }
        if (is_conversion(first, language_)) {
            return conversion(first, depth);
        }
        const std::string_view closer = closer_of(first, language_);
        if (closer.empty()) {
            throw unexpected(first);
        }
        return list(first, closer, depth);
    }

    Bytes strings() {
        Bytes bytes;
        while (is_byte_string(next(), language_) ||
               (language_ == Language::c && next().text.starts_with('"'))) {
            add(bytes, bytes_of_string(file_, take(), language_));
        }
        return bytes;
    }

    Bytes conversion(const Token& name, std::size_t depth) {
        Bytes bytes;
        if (accept(".")) {
            expect("fromhex");
            expect("(");
            bytes = hex_strings();
        } else {
            expect("(");
            if (name.text.starts_with("byte") && next().kind == Token::Kind::number) {
                add(bytes, Bytes{0}, integer());
            } else {
                bytes = sequence(depth + 1);
            }
        }
        accept(",");
        expect(")");
        return bytes;
    }

    Bytes hex_strings() {
        const int line = next().line;
        std::string digits;
        while (next().kind == Token::Kind::string) {
            digits += string_body(file_, take());
        }
        Bytes bytes;
        for (const std::string_view word : words_of(digits, " \t\n")) {
            const auto pairs = hex_pairs(word);
            if (!pairs) {
                throw file_.error(line, quote(word) + " is not pairs of hex digits",
                                  "write two digits for each byte");
            }
            add(bytes, *pairs);
        }
        return bytes;
    }

    Bytes list(const Token& opener, std::string_view closer, std::size_t depth) {
        Bytes bytes;
        std::set<std::size_t> item_sizes;
        bool nested = false;
        bool has_comma = false;
        while (!accept(closer)) {
            const bool is_value = next().kind == Token::Kind::number;
            const Bytes item = is_value ? Bytes{byte()} : sequence(depth + 1);
            const bool repeats = language_ == Language::rust && !has_comma && accept(";");
            add(bytes, item, repeats ? integer() : 1);
            item_sizes.insert(item.size());
            nested = nested || !is_value;
            if (repeats || !accept(",")) {
                expect(closer);
                break;
            }
            has_comma = true;
        }
        if (closer == ")" && !nested && !has_comma) {
            throw file_.error(opener.line, "a value in round brackets is a calculation, not a list",
                              write_numbers);
        }
        // C pads a short row with zeros that the file does not show.
        if (language_ != Language::python && language_ != Language::rust && item_sizes.size() > 1) {
            throw file_.error(opener.line, "the rows of the array differ in length", "write out every value");
        }
        result_.row_size = nested ? result_.row_size : bytes.size();
        return bytes;
    }

    const TextFile& file_;
    Tokens rest_;
    Language language_;
    std::size_t most_;
    Initializer result_;
};

}  // namespace

std::size_t go_type_size(Tokens tokens) {
    constexpr std::size_t longest = 16;
    const auto at = [&](std::size_t index) -> const Token& {
        return tokens[std::min(index, tokens.size() - 1)];
    };
    std::size_t size = 0;
    while (size < longest && at(size).is("[")) {
        while (!at(size++).is("]")) {
            if (size == longest) {
                return 0;
            }
        }
    }
    if (at(size).kind != Token::Kind::word) {
        return 0;
    }
    size += at(size + 1).is(".") && at(size + 2).kind == Token::Kind::word ? 3U : 1U;
    const bool converts = at(0).is("[") && at(size).is("(") && is_byte_string(at(size + 1), Language::go);
    return at(size).is("{") || converts ? size : 0;
}

bool starts_initializer(Tokens tokens, Language language) {
    if (language == Language::go) {
        // A name and a brace may also begin a block or a structure.
        const std::size_t type = go_type_size(tokens);
        return type > 0 && (tokens[0].is("[") ? tokens[type - 1].is("byte") || tokens[type - 1].is("uint8") ||
                                                    tokens[type + 1].kind == Token::Kind::number
                                              : tokens[type + 1].kind == Token::Kind::number);
    }
    const Token& first = after_prefix(tokens, language).front();
    return !closer_of(first, language).empty() || is_byte_string(first, language) ||
           is_conversion(first, language);
}

Initializer read_initializer(const TextFile& file, Tokens tokens, Language language, std::size_t most) {
    return Parser(file, tokens, language, most).run();
}

}  // namespace epd::formats
