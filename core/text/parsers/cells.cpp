#include "core/text/parsers/cells.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include <fmt/core.h>

#include "core/text/values.hpp"

namespace epd::formats {
namespace {

/// ="08" and '08 are how people stop a spreadsheet from making a number of hex digits.
Cell unquoted(int line, std::string_view text) {
    const bool is_formula = text.starts_with("=\"") || text.starts_with("\"=\"");
    std::string bare(text);
    // A quote in the middle of a cell, as for inches, is part of it.
    if (is_formula || (text.starts_with('"') && text.ends_with('"'))) {
        std::erase(bare, '"');
    }
    const bool had_apostrophe = bare.starts_with('\'');
    return {line, std::string(trim(std::string_view(bare).substr(is_formula || had_apostrophe ? 1 : 0))),
            had_apostrophe};
}

/// Where the cell that begins at `start` ends. One in quotes may hold delimiters and line ends.
std::size_t cell_end(std::string_view text, std::size_t start, char delimiter) {
    const std::array<char, 2> ends{delimiter, '\n'};
    std::size_t at = std::min(text.find_first_not_of(delimiter == ' ' ? "=" : " =", start), text.size());
    std::size_t after_quotes = start;
    while (at < text.size() && text[at] == '"' && (at = text.find('"', at + 1)) != std::string_view::npos) {
        after_quotes = ++at;
    }
    return std::min(text.find_first_of(std::string_view(ends.data(), ends.size()), after_quotes),
                    text.size());
}

}  // namespace

std::optional<char> delimiter_of(std::string_view text) {
    constexpr std::array<char, 3> delimiters{';', ',', '\t'};
    std::array<std::size_t, 3> counts{};
    bool quoted = false;
    for (const char letter : text) {
        quoted = letter != '\n' && quoted != (letter == '"');
        for (std::size_t i = 0; i < delimiters.size(); ++i) {
            counts.at(i) += !quoted && letter == delimiters.at(i) ? 1U : 0U;
        }
    }
    // Tabs also indent and align, so they count only where nothing else separates.
    const std::size_t best = counts[0] + counts[1] == 0 ? 2 : counts[0] >= counts[1] ? 0 : 1;
    const std::size_t chosen = counts[2] > 4 * counts.at(best) ? 2 : best;
    return counts.at(chosen) == 0 ? std::nullopt : std::optional{delimiters.at(chosen)};
}

std::vector<Row> split_cells(const TextFile& file, char delimiter, std::size_t most) {
    std::string text = file.text;
    // Text copied from a web page or a PDF has no-break spaces.
    for (std::size_t at = 0; (at = text.find("\u00A0", at)) != std::string::npos;) {
        text.replace(at, 2, "  ");
    }
    std::vector<Row> rows;
    Row row;
    std::size_t cells = 0;
    int line = 1;
    for (std::size_t start = 0; start <= text.size();) {
        const std::size_t end = cell_end(text, start, delimiter);
        const std::string_view written = std::string_view(text).substr(start, end - start);
        if (Cell cell = unquoted(line, trim(written)); !cell.text.empty() || delimiter != ' ') {
            row.push_back(std::move(cell));
        }
        line += static_cast<int>(std::ranges::count(written, '\n'));
        start = end + 1;
        if (end < text.size() && text[end] != '\n') {
            continue;
        }
        while (!row.empty() && row.back().text.empty()) {
            row.pop_back();
        }
        cells += row.size();
        if (cells > most) {
            throw file.error(line, fmt::format("the table has more than {} cells", most),
                             "check that it is the right file");
        }
        if (!row.empty()) {
            rows.push_back(std::exchange(row, {}));
        }
        ++line;
    }
    return rows;
}

}  // namespace epd::formats
