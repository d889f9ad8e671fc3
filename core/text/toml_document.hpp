#pragma once

// A parsed TOML file with its text. Only toml.cpp includes this, since toml++ is slow to compile.

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <set>
#include <stdexcept>

#include <fmt/core.h>

#include "core/base/error.hpp"
#include "core/text/files.hpp"
#include "core/text/toml_screen.hpp"
#include "core/text/values.hpp"

// Some malformed files trip an assertion in toml++ 3.3, which would abort, or with NDEBUG be undefined. So it
// is compiled here, with assertions that throw.
namespace epd {
struct MalformedToml : std::exception {};

constexpr void check_toml(bool holds) {
    if (!holds) {
        throw MalformedToml();
    }
}
}  // namespace epd
#undef NDEBUG
#define TOML_ASSERT(condition) epd::check_toml(static_cast<bool>(condition))
#define TOML_ENABLE_FORMATTERS 0
#include <toml++/toml.h>

namespace epd {

/// With one byte for each character, which is how toml++ counts columns.
inline std::vector<std::string> split_lines(std::string_view text) {
    std::vector<std::string> lines(1);
    for (const char letter : text) {
        if (letter == '\n') {
            lines.emplace_back();
        } else if ((static_cast<unsigned char>(letter) & 0xC0U) != 0x80) {
            lines.back() += letter;
        }
    }
    return lines;
}

inline std::string syntax_hint(std::string_view message, std::string_view line) {
    if (message.find("redefine") != std::string_view::npos) {
        return "give each key and each [table] once";
    }
    if (line.find('\\') != std::string_view::npos) {
        return "write paths with / or in single quotes";
    }
    const std::size_t equals = line.find('=');
    const std::string_view value = equals == std::string_view::npos ? "" : trim(line.substr(equals + 1));
    if (!value.empty() && value.size() < 40 && value.find_first_of("\"'[{") == std::string_view::npos) {
        return fmt::format("put the value in quotes: \"{}\"", value);
    }
    return "write each setting as key = value, with text in quotes";
}

struct TomlDocument {
    Path origin;
    std::vector<std::string> lines;
    toml::table root;
    /// Those with a value beyond ASCII, in a file whose encoding was guessed.
    std::set<std::size_t> garbled_lines;

    TomlDocument(std::string_view text, Path name) : origin(std::move(name)) {
        const std::string screened = screen_toml(text, origin);
        lines = split_lines(screened);
        try {
            root = toml::parse(screened);
        } catch (const toml::parse_error& error) {
            const std::string_view said = error.description();
            const std::size_t colon = said.find(": ");
            const std::string_view message = colon == std::string_view::npos ? said : said.substr(colon + 2);
            throw invalid(fmt::format("not valid TOML: {}", message),
                          syntax_hint(message, line(error.source())))
                .at(place(error.source()));
        } catch (const MalformedToml&) {
            throw invalid("not valid TOML", "look for a stray bracket or an unfinished value")
                .at(origin.string());
        }
    }

    void find_garbled(const toml::node& node) {
        if (const auto* table = node.as_table()) {
            for (const auto& entry : *table) {
                find_garbled(entry.second);
            }
        } else if (const auto* array = node.as_array()) {
            for (const toml::node& item : *array) {
                find_garbled(item);
            }
        } else if (const auto* text = node.as_string();
                   text != nullptr &&
                   std::ranges::any_of(text->get(), [](char byte) { return low_byte(byte) >= 0x80; })) {
            garbled_lines.insert(line_number(node.source()));
        }
    }

    [[nodiscard]] std::size_t line_number(const toml::source_region& region) const {
        return std::clamp<std::size_t>(region.begin.line, 1, lines.size());
    }
    [[nodiscard]] std::string_view line(const toml::source_region& region) const {
        return lines[line_number(region) - 1];
    }
    [[nodiscard]] std::string place(const toml::source_region& region) const {
        return fmt::format("{}:{}", origin.string(), line_number(region));
    }

    /// A number keeps its spelling: as a CRC, 0x00FF is not 255, and as a label 1.10 is not 1.1.
    [[nodiscard]] std::string number(const toml::node& value) const {
        const std::string_view from = line(value.source()).substr(value.source().begin.column - 1);
        std::string typed(from.substr(0, from.find_first_of(" \t\r,]}")));
        std::erase(typed, '_');
        if (const auto* whole = value.as_integer()) {
            return typed.starts_with("0b") || typed.starts_with("0o") ? std::to_string(whole->get()) : typed;
        }
        if (typed.find_first_of("eE") == std::string::npos) {
            return typed;
        }
        std::array<char, 400> digits{};
        return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(),
                                             value.as_floating_point()->get(), std::chars_format::fixed)
                                   .ptr};
    }

    [[nodiscard]] std::string scalar(std::string_view key, const toml::node& value) const {
        const auto refusal = [&](std::string_view problem, std::string hint) {
            return invalid(fmt::format("{} {}", quote(key), problem), std::move(hint))
                .at(place(value.source()));
        };
        if (const auto* text = value.as_string()) {
            if (text->get().find('\0') != std::string::npos) {
                throw refusal("holds a zero byte", "remove it");
            }
            return text->get();
        }
        if (const auto* flag = value.as_boolean()) {
            return flag->get() ? "true" : "false";
        }
        if (value.is_floating_point() && !std::isfinite(value.as_floating_point()->get())) {
            throw refusal("must be a finite number", "nan and inf are not values");
        }
        if (!value.is_number()) {
            throw value.is_value() ? refusal("cannot be a date or a time", "put the value in quotes")
                                   : refusal("must be a single value", "remove the brackets");
        }
        return number(value);
    }
};

}  // namespace epd
