#include <optional>

#include <fmt/core.h>

#include "core/text/files.hpp"
#include "core/text/parsers/tokens.hpp"

namespace epd::formats {
namespace {

/// One #if with its #elif and #else.
struct Conditional {
    int line = 0;
    /// An earlier branch is certainly taken, or the whole of it is left out.
    bool settled = false;
    /// Which branch is taken depends on the build.
    bool depends = false;
    bool skipping = false;

    void enter_branch(std::optional<bool> condition) {
        skipping = settled || condition == false;
        depends = depends || (!settled && !condition);
        settled = settled || condition == true;
    }
};

std::optional<bool> condition_of(std::string_view name, Tokens arguments) {
    if (name == "else") {
        return true;
    }
    if (arguments.size() == 3 && arguments.front().is("(") && arguments.back().is(")")) {
        arguments = arguments.subspan(1, 1);
    }
    const bool is_literal = (name == "if" || name == "elif") && arguments.size() == 1 &&
                            (arguments[0].is("0") || arguments[0].is("1"));
    return is_literal ? std::optional{arguments[0].is("1")} : std::nullopt;
}

class Preprocessor {
public:
    explicit Preprocessor(const TextFile& file) : file_(file) {}

    std::vector<Token> run(Tokens tokens) {
        while (tokens.front().kind != Token::Kind::end) {
            std::size_t size = 1;
            while (!tokens[size].starts_line) {
                ++size;
            }
            if (tokens.front().is("#") && size > 1) {
                directive(tokens[1], tokens.subspan(2, size - 2));
            } else if (!skipping()) {
                kept_.insert(kept_.end(), tokens.begin(), tokens.first(size).end());
            }
            tokens = tokens.subspan(size);
        }
        if (!open_.empty()) {
            throw file_.error(open_.back().line, "this #if has no #endif",
                              "the file may be cut short; close it");
        }
        kept_.push_back(tokens.front());
        return std::move(kept_);
    }

private:
    [[nodiscard]] bool skipping() const { return !open_.empty() && open_.back().skipping; }

    void directive(const Token& name, Tokens arguments) {
        const Token mark{Token::Kind::directive, name.text, name.line, true};
        if (name.is("if") || name.is("ifdef") || name.is("ifndef")) {
            if (open_.size() == max_nesting) {
                throw file_.error(name.line,
                                  fmt::format("conditionals are nested more than {} deep", max_nesting),
                                  "copy the array into a file of its own");
            }
            open_.push_back({.line = name.line, .settled = skipping()});
        } else if (!name.is("else") && !name.is("endif") && !name.text.starts_with("elif")) {
            if (!skipping()) {
                keep(mark, arguments);
            }
            return;
        } else if (open_.empty()) {
            throw file_.error(name.line, fmt::format("this #{} has no #if", name.text), "remove it");
        }

        if (!name.is("endif")) {
            open_.back().enter_branch(condition_of(name.text, arguments));
        }
        if (open_.back().depends) {
            kept_.push_back(mark);
        }
        if (name.is("endif")) {
            open_.pop_back();
        }
    }

    void keep(const Token& mark, Tokens arguments) {
        kept_.push_back(mark);
        if (mark.text == "define" && arguments.size() > 1) {
            kept_.push_back(arguments.front());
            kept_.push_back({Token::Kind::symbol, "=", mark.line});
            kept_.insert(kept_.end(), arguments.begin() + 1, arguments.end());
            kept_.push_back({Token::Kind::symbol, ";", mark.line});
        }
    }

    const TextFile& file_;
    std::vector<Conditional> open_;
    std::vector<Token> kept_;
};

}  // namespace

std::vector<Token> preprocess(const TextFile& file, Tokens tokens) {
    return Preprocessor(file).run(tokens);
}

}  // namespace epd::formats
