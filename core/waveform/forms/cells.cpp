#include "core/waveform/forms/cells.hpp"

#include <algorithm>
#include <array>

#include "core/text/values.hpp"

namespace epd::forms {
namespace {

constexpr char spaces = ' ';

char delimiter_of(std::string_view text) {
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
    return counts.at(chosen) == 0 ? spaces : delimiters.at(chosen);
}

/// ="08" and '08 are how people stop a spreadsheet from making a number of hex digits.
std::string unquoted(std::string_view text) {
    std::string bare(text);
    std::erase(bare, '"');
    const bool guarded = bare.starts_with('\'') || (bare.starts_with('=') && bare.size() < text.size());
    return std::string(trim(std::string_view(bare).substr(guarded ? 1 : 0)));
}

Row split_row(int line, std::string_view text, char delimiter) {
    Row row;
    bool quoted = false;
    for (std::size_t start = 0, at = 0; at <= text.size(); ++at) {
        if (at < text.size() && (quoted || text[at] != delimiter)) {
            quoted = quoted != (text[at] == '"');
            continue;
        }
        std::string cell = unquoted(trim(text.substr(start, at - start)));
        if (!cell.empty() || delimiter != spaces) {
            row.push_back({line, std::move(cell)});
        }
        start = at + 1;
    }
    while (!row.empty() && row.back().text.empty()) {
        row.pop_back();
    }
    return row;
}

}  // namespace

std::vector<Row> split_cells(const TextFile& file) {
    std::string text = file.without_comments().text;
    // Text copied from a web page or a PDF has no-break spaces.
    for (std::size_t at = 0; (at = text.find("\u00A0", at)) != std::string::npos;) {
        text.replace(at, 2, "  ");
    }
    const char delimiter = delimiter_of(text);
    std::vector<Row> rows;
    std::size_t cells = 0;
    int line = 0;
    for (std::size_t start = 0; start < text.size();) {
        const std::size_t end = std::min(text.find('\n', start), text.size());
        Row row = split_row(++line, std::string_view(text).substr(start, end - start), delimiter);
        cells += row.size();
        if (cells > 8 * max_values) {
            throw file.too_long(line);
        }
        if (!row.empty()) {
            rows.push_back(std::move(row));
        }
        start = end + 1;
    }
    return rows;
}

}  // namespace epd::forms
