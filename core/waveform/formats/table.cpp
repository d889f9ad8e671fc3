#include "core/waveform/formats/table.hpp"

#include <algorithm>
#include <array>
#include <set>

#include <fmt/core.h>

#include "core/base/ascii.hpp"
#include "core/text/values.hpp"
#include "core/waveform/formats/skipped.hpp"

namespace epd::formats {
namespace {

using Rows = std::vector<Row>;

bool is_text(const Cell& cell) {
    return !cell.text.empty() && !is_numeric(cell);
}

/// A, B and Face are hex too, but a title has them more often than a waveform.
bool is_surely_value(const Cell& cell) {
    return is_numeric(cell) && (std::ranges::any_of(cell.text, is_digit) || cell.text.size() == 2);
}

/// How many of `cells` are not where a count from `first` by `step` would be, in the radix that suits best.
std::size_t miscounts(const Row& cells, std::uint32_t first, std::uint32_t step) {
    std::size_t fewest = cells.size();
    for (const Radix radix : {Radix::decimal, Radix::hex}) {
        std::size_t wrong = 0;
        std::uint32_t due = first;
        for (const Cell& cell : cells) {
            const auto number = number_of(cell, radix);
            wrong += number == due ? 0U : 1U;
            due = number.value_or(due) + step;
        }
        fewest = std::min(fewest, wrong);
    }
    return fewest;
}

/// 0 1 2 3 or A B C D over the columns, unless the `next` row counts on, as a test pattern would.
bool numbers_columns(Row row, const Row& next) {
    std::erase_if(row, [](const Cell& cell) { return !is_numeric(cell); });
    if (row.size() < 4) {
        return false;
    }
    const auto counts = [](const Row& cells) {
        return miscounts(cells, 0, 1) == 0 || miscounts(cells, 1, 1) == 0 ||
               (cells.front().text == "A" && miscounts(cells, 0xA, 1) == 0);
    };
    Row longer = row;
    longer.push_back(next.front());
    return counts(row) && !counts(longer);
}

bool is_prefixed(const Cell& cell) {
    return to_lower(cell.text).starts_with("0x");
}

bool begins_as_name(const Cell& cell) {
    return !cell.text.empty() && !is_digit(cell.text.front());
}

/// D0 D1 D2 over values that all have 0x.
bool names_prefixed_columns(const Row& row, std::span<const Row> below) {
    return std::ranges::all_of(row, begins_as_name) && std::ranges::all_of(below, [](const Row& values) {
               return std::ranges::all_of(
                   values, [](const Cell& cell) { return is_prefixed(cell) || !is_numeric(cell); });
           });
}

/// D0 D1 D2, A1 B1 C1 and 7 6 5 4 are hex too. Read as values, they could make a whole set of a LUT.
void refuse_likely_names(const TextFile& file, const Rows& rows) {
    if (rows.size() < 2 || std::ranges::any_of(rows[0], is_prefixed) ||
        rows[0].size() < (std::ranges::all_of(rows[0], begins_as_name) ? 2U : 4U)) {
        return;
    }
    Row longer = rows[0];
    longer.push_back(rows[1].front());
    for (const Radix radix : {Radix::decimal, Radix::hex}) {
        const std::uint32_t first = number_of(rows[0].front(), radix).value_or(0);
        for (const std::uint32_t step : {1U, 0U - 1U, 0x10U}) {
            if (miscounts(rows[0], first, step) == 0 && miscounts(longer, first, step) != 0) {
                throw file.error(rows[0].front().line,
                                 "this row counts, so it could be column names or values",
                                 "delete it if it is a title; otherwise write its values with 0x");
            }
        }
    }
}

/// Words over the values, as opposed to a row of values with a label, a remark or a slip in it.
bool is_title(const Row& row, const Row& last) {
    const auto values = std::ranges::count_if(row, is_surely_value);
    const auto texts = std::ranges::count_if(row, is_text);
    bool stands_over_value = false;
    for (std::size_t i = 0; i < std::min(row.size(), last.size()); ++i) {
        stands_over_value = stands_over_value || (is_text(row[i]) && is_numeric(last[i]));
    }
    // Read as values, "25 C" would make a whole set of SSD1607's LUT.
    const auto unit = std::ranges::find(row, "C", &Cell::text);
    const bool gives_temperature =
        values <= 2 && unit != row.end() && unit != row.begin() && all_digits((unit - 1)->text, 10);
    return texts > 0 && (values == 0 || gives_temperature || (stands_over_value && texts > values));
}

std::optional<Radix> radix_named_in(const Rows& titles) {
    std::set<Radix> named;
    for (const Row& row : titles) {
        for (const Cell& cell : row) {
            const std::string title = to_lower(cell.text);
            for (const std::string_view word : words_of(title, " \t()[]_:,")) {
                if (word == "hex" || word == "hexadecimal" || word == "decimal" || title == "dec") {
                    named.insert(word.starts_with("dec") ? Radix::decimal : Radix::hex);
                }
            }
        }
    }
    return named.size() == 1 ? std::optional{*named.begin()} : std::nullopt;
}

Rows take_titles(const TextFile& file, Rows& rows) {
    auto end = rows.begin();
    for (bool numbered = false; !numbered && rows.end() - end > 1; ++end) {
        numbered = numbers_columns(end[0], end[1]) || (std::ranges::any_of(end[1], is_prefixed) &&
                                                       names_prefixed_columns(*end, {end + 1, rows.end()}));
        if (!numbered && !is_title(*end, rows.back())) {
            break;
        }
        Row words = *end;
        std::erase_if(words, [&](const Cell& cell) { return numbered && is_numeric(cell); });
        require_no_values(file, words);
    }
    Rows titles(rows.begin(), end);
    rows.erase(rows.begin(), end);
    return titles;
}

/// Drops the columns with no number in them, and says whether any had text. A single row proves nothing.
bool drop_text_columns(const TextFile& file, Rows& rows) {
    std::set<std::size_t> value_columns;
    for (const Row& row : rows) {
        for (std::size_t column = 0; column < row.size(); ++column) {
            const std::string& text = row[column].text;
            if (is_numeric(row[column]) || (!text.empty() && (rows.size() == 1 || is_digit(text.front())))) {
                value_columns.insert(column);
            }
        }
    }
    bool had_text = false;
    for (Row& row : rows) {
        Row kept;
        for (std::size_t column = 0; column < row.size(); ++column) {
            if (value_columns.contains(column)) {
                kept.push_back(row[column]);
            } else {
                require_only_label(file, row, row[column]);
                had_text = had_text || !row[column].text.empty();
            }
        }
        while (!kept.empty() && kept.back().text.empty()) {
            kept.pop_back();
        }
        if (kept.empty()) {
            require_no_values(file, row);
        }
        row = std::move(kept);
    }
    std::erase_if(rows, [](const Row& row) { return row.empty(); });
    return had_text;
}

/// Row numbers or offsets. Read as values, they could add up to the length of a whole set.
bool is_index(const TextFile& file, const Rows& rows, std::size_t at, std::uint32_t values_a_row) {
    Row column;
    for (const Row& row : rows) {
        column.push_back(at < row.size() ? row[at] : Cell{row.front().line, ""});
    }
    const std::size_t wrong =
        std::min({miscounts(column, 0, 1), miscounts(column, 1, 1), miscounts(column, 0, values_a_row),
                  miscounts(column, 1, values_a_row)});
    if (wrong * 4 > rows.size()) {
        return false;
    }
    if (const auto text = std::ranges::find_if(column, is_text); text != column.end()) {
        throw file.error(text->line, quote(text->text) + " is not a number",
                         "delete the rows that are not values");
    }
    if (wrong > 0 || rows.size() == 2) {
        throw file.error(column.front().line,
                         fmt::format("column {} {}", at + 1,
                                     wrong > 0 ? "counts like an index, but skips or repeats a number"
                                               : "could be an index or values"),
                         "check that no row is missing, and delete the index column");
    }
    return true;
}

/// An index stands first, or beside a single column of values.
bool drop_index_column(const TextFile& file, Rows& rows) {
    const std::size_t width = rows.size() < 2 ? 0 : std::max(rows[0].size(), rows[1].size());
    for (std::size_t at = 0; width >= 2 && at < (width == 2 ? 2U : 1U); ++at) {
        if (is_index(file, rows, at, static_cast<std::uint32_t>(width - 1))) {
            for (Row& row : rows) {
                const int line = row.front().line;
                row.erase(row.begin() + static_cast<std::ptrdiff_t>(at));
                row.resize(std::max<std::size_t>(row.size(), 1), {line, ""});
            }
            return true;
        }
    }
    return false;
}

/// Whether column `at` rises from each row to the next by what `step` gives for the upper row.
template <typename Step>
bool rises_by(const Rows& rows, std::size_t at, Step step) {
    return std::ranges::any_of(std::array{Radix::hex, Radix::decimal}, [&](Radix radix) {
        const auto number = [&](const Row& row) {
            return at < row.size() ? number_of(row[at], radix) : std::nullopt;
        };
        return std::ranges::adjacent_find(rows, [&](const Row& upper, const Row& lower) {
                   return !number(upper) || number(lower) != *number(upper) + step(upper);
               }) == rows.end();
    });
}

std::uint32_t values_beside_address(const Row& row) {
    std::size_t count = 0;
    for (const Cell& cell : row) {
        count += is_numeric(cell) ? words_of(cell.text).size() : 0;
    }
    return static_cast<std::uint32_t>(count) - 1;
}

/// A column that the heading calls addresses is never values, wherever it starts.
bool drop_address_column(const TextFile& file, const Row& heading, Rows& rows) {
    const auto named = std::ranges::find_if(heading, [](const Cell& cell) {
        const std::string name = to_lower(cell.text);
        return name.starts_with("addr") || name.starts_with("adr") || name.starts_with("offset");
    });
    const auto at = static_cast<std::size_t>(named - heading.begin());
    if (named == heading.end() || rows.empty() || at >= rows.front().size() ||
        !is_numeric(rows.front()[at])) {
        return false;
    }
    if (!rises_by(rows, at, values_beside_address) &&
        !rises_by(rows, at, [](const Row& /*row*/) { return 1U; })) {
        throw file.error(
            rows.front().front().line,
            fmt::format("column {} holds addresses that do not follow on from row to row", at + 1),
            "check that no row is missing, and delete the column");
    }
    for (Row& row : rows) {
        row[at].text = "address";
    }
    return true;
}

/// With no heading to say so, addresses that start anywhere but at 0 or 1 could also be values.
void refuse_likely_addresses(const TextFile& file, const Rows& rows) {
    if (rows.size() < 2 || rows.front().size() < 2) {
        return;
    }
    const auto rises_evenly = [&](std::uint32_t step) {
        return rises_by(rows, 0, [&](const Row& /*row*/) { return step; });
    };
    // A test pattern that counts has the same first column, and counts on along its rows.
    const bool is_ramp =
        miscounts(rows.front(), number_of(rows.front().front(), Radix::hex).value_or(0), 1) == 0;
    if (!is_ramp && (rises_by(rows, 0, values_beside_address) || rises_evenly(0x10) ||
                     (rows.size() > 2 && (rises_evenly(1) || rises_evenly(8))))) {
        throw file.error(rows.front().front().line,
                         "column 1 rises like addresses, so it could be addresses or values",
                         "delete the column if it is addresses; otherwise put all the values on one line");
    }
}

}  // namespace

Reading read_table(const TextFile& file, std::optional<Radix> stated) {
    Rows rows = cells_of_dump(file);
    Reading reading;
    const Rows titles = take_titles(file, rows);
    if (!titles.empty()) {
        const int first = titles.front().front().line;
        const int last = titles.back().front().line;
        reading.notes.push_back(first == last
                                    ? fmt::format("line {} is skipped as a title", first)
                                    : fmt::format("lines {} to {} are skipped as titles", first, last));
    }
    const bool addressed = !titles.empty() && drop_address_column(file, titles.back(), rows);
    if (drop_text_columns(file, rows)) {
        reading.notes.emplace_back("columns that hold only text are skipped");
    }
    if (addressed || drop_index_column(file, rows)) {
        reading.notes.emplace_back("a column that counts the rows is skipped as an index");
    } else {
        refuse_likely_addresses(file, rows);
    }
    refuse_likely_names(file, rows);

    Row values;
    for (const Row& row : rows) {
        if (std::ranges::any_of(row, [](const Cell& cell) { return cell.text.empty(); })) {
            throw file.error(row.front().line, "a cell among the values is empty",
                             "fill it in, with 0 if it is zero");
        }
        values.insert(values.end(), row.begin(), row.end());
    }
    const auto titled = radix_named_in(titles);
    reading.bytes = bytes_of_cells(file, values, titled ? titled : stated);
    return reading;
}

}  // namespace epd::formats
