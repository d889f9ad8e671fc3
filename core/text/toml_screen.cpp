#include "core/text/toml_screen.hpp"

#include <algorithm>
#include <bit>
#include <vector>

#include <fmt/core.h>

#include "core/base/error.hpp"
#include "core/text/values.hpp"

namespace epd {
namespace {

/// toml++ takes time in the square of their number.
constexpr std::size_t max_containers = 20'000;

class Screen {
public:
    Screen(std::string_view text, const Path& origin) : rest_(text), origin_(origin) {}

    std::string run() {
        while (!rest_.empty()) {
            const char next = rest_.front();
            if (next == '#') {
                take(rest_.find('\n'));
            } else if (next == '"' || next == '\'') {
                copy_string();
            } else if (next_is_ascii()) {
                follow_structure(next);
                out_ += take(1);
            } else {
                copy_unusual_space();
            }
        }
        return std::move(out_) + '\n';
    }

private:
    struct Open {
        char bracket;
        std::size_t depth_inside;
    };

    std::string_view take(std::size_t count) {
        const std::string_view taken = rest_.substr(0, count);
        rest_.remove_prefix(taken.size());
        return taken;
    }

    [[nodiscard]] unsigned char next_byte() const { return static_cast<unsigned char>(rest_.front()); }
    [[nodiscard]] bool next_is_ascii() const { return next_byte() < 0x80; }

    std::string_view take_character() {
        return take(static_cast<std::size_t>(std::clamp(std::countl_one(next_byte()), 1, 4)));
    }

    [[nodiscard]] Error error(const std::string& message, std::string hint) const {
        return invalid(message, std::move(hint))
            .at(fmt::format("{}:{}", origin_.string(), std::ranges::count(out_, '\n') + 1));
    }

    void descend() {
        if (++containers_ > max_containers) {
            throw error(fmt::format("there are more than {} tables and lists", max_containers),
                        "check that it is the right file");
        }
        if (++depth_ > max_nesting) {
            throw error(fmt::format("the nesting is deeper than the limit of {}", max_nesting),
                        "check that it is the right file");
        }
    }

    void follow_structure(char letter) {
        const bool top_level_key = in_key_ && open_.empty();
        if (letter == '[' && top_level_key) {
            depth_ = 0;
            descend();
        } else if (letter == ']' && top_level_key) {
            header_depth_ = depth_;
        } else if (letter == '[' || letter == '{') {
            descend();
            open_.push_back({letter, depth_});
            in_key_ = letter == '{';
        } else if ((letter == ']' || letter == '}') && !open_.empty()) {
            depth_ = open_.back().depth_inside - 1;
            open_.pop_back();
            in_key_ = false;
        } else if (letter == ',' && !open_.empty()) {
            depth_ = open_.back().depth_inside;
            in_key_ = open_.back().bracket == '{';
        } else if (letter == '.' && in_key_) {
            descend();
        } else if (letter == '=') {
            in_key_ = false;
        } else if (letter == '\n' && open_.empty()) {
            depth_ = header_depth_;
            in_key_ = true;
        }
    }

    /// Web pages and Chinese keyboards leave spaces that look like any other.
    void copy_unusual_space() {
        const std::string_view character = take_character();
        if (trim(character).empty()) {
            out_ += ' ';
        } else if (std::string_view("\u201C\u201D\u201E\u2018\u2019").find(character) !=
                   std::string_view::npos) {
            throw error(quote(character) + " is a typographic quote", "use straight quotes: \"");
        } else {
            throw error(quote(character) + " may only stand inside quotes",
                        in_key_ ? "use plain ASCII for keys and punctuation, and start a comment with #"
                                : "put the value in quotes, such as \"\u22121.8\"");
        }
    }

    void copy_string() {
        if (!in_key_ && std::string_view(" \t\n=[,").find(out_.back()) == std::string_view::npos) {
            throw error("a quote stands in the middle of a value",
                        "put the whole value in one pair of quotes");
        }
        const char mark = rest_.front();
        const bool multi_line = rest_.starts_with(std::string(3, mark));
        const std::string fence(multi_line ? 3 : 1, mark);
        out_ += take(fence.size());
        while (!rest_.starts_with(fence)) {
            if (rest_.empty() || (!multi_line && rest_.front() == '\n')) {
                throw error("a string has no closing quote", "end it with " + fence);
            }
            if (mark == '"') {
                copy_escaped();
            } else {
                out_ += take(1);
            }
        }
        // A multi-line string may end in up to two quotes of its own.
        out_ += take(multi_line ? std::min<std::size_t>(rest_.find_first_not_of(mark), 5) : 1);
    }

    void copy_escaped() {
        if (rest_.front() == '\\') {
            out_ += take(1);
            if (rest_.empty() || !next_is_ascii()) {
                throw error("a backslash starts no known escape", "write paths with / or in single quotes");
            }
        }
        if (next_is_ascii()) {
            out_ += take(1);
            return;
        }
        const std::string_view character = take_character();
        unsigned code = static_cast<unsigned char>(character.front()) & (0x7FU >> character.size());
        for (const char byte : character.substr(1)) {
            code = code << 6U | (static_cast<unsigned char>(byte) & 0x3FU);
        }
        out_ += fmt::format("\\U{:08X}", code);
    }

    std::string_view rest_;
    const Path& origin_;
    std::string out_;
    std::vector<Open> open_;
    std::size_t header_depth_ = 0;
    std::size_t depth_ = 0;
    std::size_t containers_ = 0;
    bool in_key_ = true;
};

}  // namespace

std::string screen_toml(std::string_view text, const Path& origin) {
    return Screen(text, origin).run();
}

}  // namespace epd
