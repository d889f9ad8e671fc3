#include "core/station/lists/id_column.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "core/base/ascii.hpp"
#include "core/text/values.hpp"

namespace epd {
namespace {

using formats::Cell;
using formats::TextFile;
using Table = std::vector<formats::Row>;

constexpr std::size_t most_list_cells = 2'000'000;
constexpr char no_delimiter = '\n';

/// A # alone before a delimiter heads a column of row numbers. A row of them is what a spreadsheet shows for
/// a value that does not fit, unless it stands at the top as a rule.
bool is_list_comment(std::string_view line, bool at_top) {
    line = trim(line.substr(line.starts_with('"') ? 1 : 0));
    const bool only_hashes = line.find_first_not_of("#,;\" \t") == std::string_view::npos;
    const bool heads_column =
        line.size() > 2 && !only_hashes && std::string_view(",;\"").find(line[1]) != std::string_view::npos;
    const bool overflowed = only_hashes && line.starts_with("###") && !at_top;
    const std::string word = to_lower(line.substr(0, line.find_first_of(",;\t\"")));
    const bool is_error =
        formats::is_cell_error(line) || word == "#error" || word == "#deleted" ||
        (word.find(' ') == std::string::npos && word.find_first_of("!?") == word.size() - 1);
    return line.starts_with('#') && !is_error && !heads_column && !overflowed;
}

/// "#1042,K7A0041" is a row that was struck out, or one whose first cell is an order's number.
bool may_be_row(std::string_view comment) {
    comment = trim(comment.substr(comment.starts_with('"') ? 1 : 0));
    const std::size_t end = comment.find_first_of(",;\t|");
    return comment.size() > 1 && comment[1] != ' ' &&
           comment.find_first_not_of("#,;|\t\" ", end) != std::string_view::npos;
}

/// Without comments, and with the delimiter that the file has or that Excel's line "sep=;" names.
std::pair<TextFile, std::optional<char>> bare_list(const TextFile& file, bool has_columns) {
    TextFile bare = file;
    std::optional<char> delimiter;
    bool at_top = true;
    for (const formats::TextLine& line : file.lines()) {
        const bool names_delimiter = at_top && line.text.size() == 5 && line.text.starts_with("sep=");
        if (names_delimiter) {
            delimiter = line.text.back();
        }
        if (trim(line.text) == R"("")") {
            throw file.error(line.number, "this line is a missing value, not an ID",
                             "fill it in, or delete the line");
        }
        if (names_delimiter || is_list_comment(line.text, at_top)) {
            if (has_columns && !names_delimiter && may_be_row(line.text)) {
                throw file.error(line.number,
                                 "this line could be a comment, or a row whose first cell begins with #",
                                 "put a space after the # of a comment, and take the # out of a cell");
            }
            bare.text.replace(static_cast<std::size_t>(line.text.data() - file.text.data()), line.text.size(),
                              line.text.size(), ' ');
        } else {
            at_top = false;
        }
    }
    delimiter = delimiter ? delimiter : formats::delimiter_of(bare.text);
    return {std::move(bare), delimiter};
}

/// "CA,FE,01" is one ID.
void join_hex_bytes(Table& rows) {
    const auto is_byte = [](const Cell& cell) {
        const std::string_view digits =
            std::string_view(cell.text).substr(to_lower(cell.text).starts_with("0x") ? 2 : 0);
        return digits.size() <= 2 && formats::all_digits(digits, 16) && cell.text.size() > 1;
    };
    if (!std::ranges::all_of(rows, [&](const formats::Row& row) {
            return row.size() == 1 || std::ranges::all_of(row, is_byte);
        })) {
        return;
    }
    for (formats::Row& row : rows) {
        for (std::size_t i = 1; i < row.size(); ++i) {
            row.front().text += " " + row[i].text;
        }
        row.resize(1);
    }
}

Error several_columns(const TextFile& file, const formats::Row& row) {
    constexpr std::size_t most_listed = 12;
    std::vector<std::string> names;
    for (const Cell& cell : std::span(row).first(std::min(row.size(), most_listed))) {
        names.push_back(fmt::format("{} {}", names.size() + 1, quote(cell.text)));
    }
    return file.error(
        row.front().line,
        fmt::format("this line has {} columns: {}", row.size() == 2 ? "two" : std::to_string(row.size()),
                    fmt::join(names, ", ")),
        "say in the step which has the IDs: column = \"NAME\" by its heading, or column = 2 where there is "
        "none");
}

/// "1 K7A0041", "2. K7A0042": numbers that rise, fall or start again, before IDs that differ without them.
void refuse_row_numbers(const TextFile& file, const formats::Row& cells, bool hex) {
    std::set<std::string_view> rests;
    std::optional<std::uint32_t> last;
    bool consecutive = true;
    formats::Row first;
    for (const Cell& cell : cells) {
        const std::string_view text = cell.text;
        const std::size_t end = std::min(text.find_first_not_of("0123456789"), text.size());
        const std::string_view rest =
            trim(text.substr(std::min(text.find_first_not_of(hex ? ".) |" : ".):| ", end), text.size())));
        const auto number = formats::number_in(text.substr(0, end), 10);
        const bool divided =
            end + rest.size() < text.size() &&
            (end + 1 + rest.size() != text.size() || text[end] != '.' || !formats::all_digits(rest, 10));
        const bool counts =
            number > last || (number && number != last && (*number + 1 == last || *number <= 1));
        if (!number || rest.empty() || !divided || !counts || !rests.insert(rest).second) {
            return;
        }
        consecutive = consecutive && (!last || *number == *last + 1);
        last = number;
        first = first.empty() ? formats::Row{{cell.line, std::string(text.substr(0, end))},
                                             {cell.line, std::string(rest)}}
                              : first;
    }
    if (first.empty()) {
        return;
    }
    // Hex bytes may be written apart, and one line does not count.
    const bool in_groups =
        hex && first[1].text.substr(0, first[1].text.find(' ')).size() == first[0].text.size();
    if (cells.size() == 1 ? last <= 1U && !in_groups && first[1].text.size() > 2
                          : !in_groups || (consecutive && first[1].text.find(' ') == std::string::npos)) {
        throw several_columns(file, first);
    }
}

/// A spreadsheet keeps the empty columns to the left.
std::size_t only_column(const TextFile& file, const Table& rows) {
    std::optional<std::size_t> used;
    const auto is_filled = [](const Cell& cell) { return !cell.text.empty(); };
    for (const formats::Row& row : rows) {
        if (std::ranges::count_if(row, is_filled) > 1) {
            throw several_columns(file, row);
        }
    }
    for (const formats::Row& row : rows) {
        if (used.value_or(row.size() - 1) != row.size() - 1) {
            throw file.error(row.back().line,
                             quote(row.back().text) + " is in another column than the line above",
                             "keep the IDs in one column, and delete any title");
        }
        used = row.size() - 1;
    }
    return used.value_or(0);
}

formats::Row cells_at(const TextFile& file, std::span<const formats::Row> rows, std::size_t at) {
    formats::Row cells;
    for (const formats::Row& row : rows) {
        if (at >= row.size() || row[at].text.empty()) {
            throw file.error(row.front().line, fmt::format("this line has nothing in column {}", at + 1),
                             "fill in its ID, or delete the line if it is a title or a footer");
        }
        cells.push_back(row[at]);
    }
    return cells;
}

std::optional<IdColumn> under_heading(const TextFile& file, const Table& rows, const std::string& name) {
    const auto is_named = [wanted = to_lower(trim(name))](const Cell& cell) {
        return to_lower(cell.text) == wanted;
    };
    const auto heading = std::ranges::find_if(
        rows, [&](const formats::Row& row) { return std::ranges::any_of(row, is_named); });
    if (heading == rows.end()) {
        return std::nullopt;
    }
    if (std::ranges::count_if(*heading, is_named) > 1) {
        throw file.error(heading->front().line, "several columns are called " + quote(name),
                         "rename the others");
    }
    const auto at = static_cast<std::size_t>(std::ranges::find_if(*heading, is_named) - heading->begin());
    IdColumn column{cells_at(file, {heading + 1, rows.end()}, at)};
    for (auto row = rows.begin(); row != rows.end(); ++row) {
        if (row < heading && at < row->size()) {
            column.above_heading.push_back((*row)[at]);
        } else if (row > heading && at > 0 && row->size() > heading->size()) {
            throw file.error(row->front().line,
                             "this line has more columns than the heading, so its ID may have moved",
                             "put quotes around a cell that has the separator in it");
        } else if (row > heading && is_named((*row)[at])) {
            throw file.error(row->front().line, "the heading " + quote(name) + " stands here again",
                             "delete the line");
        }
    }
    return column;
}

}  // namespace

IdColumn read_id_column(const TextFile& file, const ColumnChoice& choice, ColumnRules rules) {
    const auto prepared = bare_list(file, choice.index() != 0);
    const TextFile& bare = prepared.first;
    const std::optional<char> delimiter = prepared.second;
    Table rows = formats::split_cells(bare, delimiter.value_or(no_delimiter), most_list_cells);
    // Bars and spaces may be part of an ID, so they divide columns only when the choice needs that.
    const auto divide = [&] {
        if (!delimiter) {
            rows = formats::split_cells(bare, bare.text.find('|') != std::string::npos ? '|' : ' ',
                                        most_list_cells);
        }
    };
    if (const auto* name = std::get_if<std::string>(&choice)) {
        auto column = under_heading(file, rows, *name);
        if (!column) {
            divide();
            column = under_heading(file, rows, *name);
        }
        if (!column) {
            const auto widest = std::ranges::max_element(rows, {}, &formats::Row::size);
            throw file.error(
                0, "no column has the heading " + quote(*name),
                rows.empty() ? "the list is empty"
                             : fmt::format("check its spelling; {}", several_columns({}, *widest).what()));
        }
        return std::move(*column);
    }
    const auto* number = std::get_if<std::size_t>(&choice);
    if (number != nullptr && *number > 1) {
        divide();
    } else if (number == nullptr && rules.hex && delimiter == ',') {
        join_hex_bytes(rows);
    }
    IdColumn column{cells_at(file, rows, number != nullptr ? *number - 1 : only_column(file, rows))};
    if (rules.guesses) {
        refuse_row_numbers(file, column.cells, rules.hex);
    }
    return column;
}

}  // namespace epd
