#include "core/text/parsers/declarations.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "core/text/parsers/initializer.hpp"
#include "core/text/parsers/literals.hpp"

namespace epd::formats {
namespace {

constexpr std::size_t max_declarations = 1000;
/// Tokens in a declaration or an index. It keeps every search short.
constexpr std::size_t longest_clause = 64;

bool is_word(const Token& token) {
    return token.kind == Token::Kind::word;
}

/// The end of `before` that belongs to the declaration which it leads up to.
Tokens clause_ending(Tokens before, Language language) {
    std::size_t size = 0;
    for (int depth = 0; size < std::min(before.size(), longest_clause); ++size) {
        const Token& token = before[before.size() - 1 - size];
        depth += token.is("]") || token.is(")") || token.is(">") ? 1 : 0;
        depth -= token.is("[") || token.is("(") || token.is("<") ? 1 : 0;
        const bool separates = token.is(";") || token.is(",") || token.is("{") || token.is("}");
        if (depth < 0 || (depth == 0 && separates) || token.kind == Token::Kind::directive) {
            break;
        }
        if ((language == Language::python || language == Language::go) && token.starts_line) {
            return before.last(size + 1);
        }
    }
    return before.last(size);
}

/// The tokens from `start` up to the next `closer`.
Tokens until(Tokens tokens, std::size_t start, std::string_view closer) {
    const Tokens rest = tokens.subspan(std::min(start, tokens.size()));
    const Tokens near = rest.first(std::min(rest.size(), longest_clause));
    return {near.begin(), std::ranges::find(near, closer, &Token::text)};
}

/// `type name[5][7] PROGMEM` or `std::array<type, 70> name`.
void describe_c(Tokens clause, Declaration& found) {
    bool named = false;
    for (std::size_t i = 0; i < clause.size(); ++i) {
        const Token& token = clause[i];
        const bool is_attribute = token.is("[") && i + 1 < clause.size() && clause[i + 1].is("[");
        if (is_attribute || token.is("(")) {
            i += until(clause, i, is_attribute ? "]" : ")").size();
        } else if (token.is("[") || token.is(",")) {
            found.sizes.push_back(until(clause, i + 1, token.is("[") ? "]" : ">"));
            i += found.sizes.back().size();
            named = named || token.is("[");
        } else if (is_word(token) && !named && !token.is("PROGMEM") && !token.text.starts_with("__")) {
            found.name = token.text;
            found.line = token.line;
        }
    }
}

/// `name: [u8; 70]`, `name: List[int]`, `self.name` or a dictionary's `"name"`.
void describe_typed(Tokens clause, Declaration& found) {
    bool named = false;
    for (std::size_t i = 0; i < clause.size(); ++i) {
        const Token& token = clause[i];
        named = named || token.is(":");
        if (token.is(";")) {
            found.sizes.insert(found.sizes.begin(), until(clause, i + 1, "]"));
        } else if (!named &&
                   (is_word(token) || (token.kind == Token::Kind::string && token.text.size() > 2))) {
            found.name = is_word(token) ? token.text : token.text.substr(1, token.text.size() - 2);
            found.line = token.line;
        }
    }
}

/// `var name []byte`, `name` or a field's `Name`, and then the sizes in the value's own type.
void describe_go(Tokens clause, Declaration& found) {
    for (std::size_t i = 0; i < clause.size() && found.name.empty(); ++i) {
        if (is_word(clause[i]) && !clause[i].is("var") &&
            (i + 1 == clause.size() || !clause[i + 1].is("."))) {
            found.name = clause[i].text;
            found.line = clause[i].line;
        }
    }
    for (std::size_t i = 0; !found.is_wrapped && found.value[i].is("[");
         i += until(found.value, i, "]").size() + 1) {
        const Tokens size = until(found.value, i + 1, "]");
        found.sizes.push_back(!size.empty() && size.front().is(".") ? Tokens{} : size);
    }
}

/// How many tokens before `at` join a name to the initializer there, if any name is joined to it.
std::optional<std::size_t> link_before(Tokens tokens, std::size_t at, Language language) {
    if (at == 0) {
        return 0;
    }
    const Token& previous = tokens[at - 1];
    if (previous.is("=")) {
        return 1;
    }
    if (language == Language::go) {
        const bool is_argument =
            tokens[at].is("[") && (previous.is("(") || previous.is(",") || previous.is("return"));
        return previous.is(":=") || previous.is(":") ? std::optional<std::size_t>{1}
               : is_argument                         ? std::optional<std::size_t>{0}
                                                     : std::nullopt;
    }
    if (language == Language::c) {
        const bool after_type = previous.is("]") || (is_word(previous) && at > 1 && tokens[at - 2].is(">"));
        return after_type && tokens[at].is("{") ? std::optional<std::size_t>{0} : std::nullopt;
    }
    // A dictionary's entry or a structure's field, but not the type in `name: [u8; 70]`.
    const bool is_entry =
        previous.is(":") && at > 1 &&
        (tokens[at - 2].kind == Token::Kind::string || tokens[at + 1].kind == Token::Kind::number);
    return is_entry ? std::optional<std::size_t>{1} : std::nullopt;
}

/// Whether the statement whose value begins at `start` has a long list of numbers that no other name takes.
bool holds_long_list(Tokens tokens, std::size_t start, Language language) {
    constexpr int fewest_commas = 14;
    const bool ends_with_line = language == Language::python || language == Language::go;
    int commas = 0;
    int depth = 0;
    for (std::size_t at = start; at + 1 < tokens.size() && commas < fewest_commas; ++at) {
        const Token& token = tokens[at];
        const bool ends = depth < 0 || token.is(";") || (ends_with_line && depth == 0 && token.starts_line);
        if (ends || token.is("=") || token.is(":") ||
            (link_before(tokens, at, language) && starts_initializer(tokens.subspan(at), language))) {
            return false;
        }
        depth += token.is("(") || token.is("[") || token.is("{") ? 1 : 0;
        depth -= token.is(")") || token.is("]") || token.is("}") ? 1 : 0;
        commas += token.kind == Token::Kind::number && tokens[at + 1].is(",") ? 1 : 0;
    }
    return commas == fewest_commas;
}

/// `preprocess` has made `#define NAME =` of it, with the equals sign on the directive's line.
bool follows_define(Tokens tokens, std::size_t at) {
    return at >= 3 && tokens[at - 3].kind == Token::Kind::directive && tokens[at - 3].text == "define" &&
           tokens[at - 3].line == tokens[at - 1].line;
}

}  // namespace

std::vector<Declaration> find_declarations(const TextFile& file, Tokens tokens, Language language) {
    std::vector<Declaration> declarations;
    for (std::size_t at = 0; at + 1 < tokens.size(); ++at) {
        const auto link = link_before(tokens, at, language);
        if (!link) {
            continue;
        }
        const bool is_plain = starts_initializer(tokens.subspan(at), language);
        if (!is_plain && (*link == 0 || !tokens[at - 1].is("=") || !holds_long_list(tokens, at, language))) {
            continue;
        }
        Declaration found{.line = tokens[at].line,
                          .value = tokens.subspan(at),
                          .is_wrapped = !is_plain,
                          .is_macro = follows_define(tokens, at)};
        const Tokens clause = clause_ending(tokens.first(at - *link), language);
        if (language == Language::go) {
            describe_go(*link > 0 ? clause : Tokens{}, found);
        } else {
            language == Language::c ? describe_c(clause, found) : describe_typed(clause, found);
        }
        if (declarations.size() == max_declarations) {
            throw file.error(found.line, fmt::format("the file has more than {} arrays", max_declarations),
                             "copy the waveform into a file of its own");
        }
        declarations.push_back(std::move(found));
    }
    return declarations;
}

std::optional<std::size_t> size_value(Tokens size, Tokens tokens, Places uses, Language language) {
    if (size.size() != 1) {
        return std::nullopt;
    }
    if (!is_word(size[0])) {
        return integer_of(size[0], language);
    }
    std::optional<std::size_t> found;
    for (const std::size_t at : uses) {
        if (at + 2 >= tokens.size() || !(tokens[at + 1].is("=") || tokens[at + 1].is(":"))) {
            continue;
        }
        Tokens value = until(tokens, at + until(tokens, at, "=").size() + 1, ";");
        if (language == Language::go && value.size() > 1 && (value[1].starts_line || value[1].is(")"))) {
            value = value.first(1);
        }
        if (value.size() == 3 && value[0].is("(")) {
            value = value.subspan(1, 1);
        }
        const auto number = value.size() == 1 ? integer_of(value[0], language) : std::nullopt;
        if (!number || (found && found != number)) {
            return std::nullopt;
        }
        found = number;
    }
    return found;
}

std::optional<int> line_that_changes(const Declaration& array, Tokens tokens, Places uses) {
    const std::set<std::string_view> assignments{"=", "+=", "-=", "*=", "|=", "&=", "^="};
    const std::set<std::string_view> methods{"append", "extend", "insert", "pop",
                                             "push",   "remove", "reverse"};
    for (const std::size_t at : uses) {
        if (at <= tokens.size() - array.value.size() || at + 2 >= tokens.size()) {
            continue;
        }
        const bool indexed = tokens[at + 1].is("[");
        const std::size_t after = at + 1 + (indexed ? until(tokens, at + 1, "]").size() + 1 : 0);
        // After a type, or with a new value, the name declares another array.
        const bool after_type =
            (is_word(tokens[at - 1]) || tokens[at - 1].is("::")) && !tokens[at].starts_line;
        if (after + 1 >= tokens.size() || after_type) {
            continue;
        }
        if (!indexed && tokens[after].is("=") &&
            !(tokens[at].starts_line &&
              (tokens[after + 1].is(array.name) || tokens[after + 1].is("append")))) {
            continue;
        }
        if (assignments.contains(tokens[after].text) ||
            (tokens[after].is(".") && methods.contains(tokens[after + 1].text))) {
            return tokens[at].line;
        }
    }
    return std::nullopt;
}

}  // namespace epd::formats
