#include "core/station/lists/id_list.hpp"

#include <map>

#include <fmt/core.h>

#include "core/otp/user_id.hpp"
#include "core/station/lists/id_screen.hpp"
#include "core/text/values.hpp"

namespace epd {
namespace {

Bytes listed_text_id(const std::string& text) {
    // A second column, or the fence around a pasted list, would otherwise be burned.
    if (text.find_first_of(",;\t\"`") != std::string::npos ||
        id_as_text(Bytes(text.begin(), text.end())).empty()) {
        throw invalid(quote(text) + " is not one ID of plain ASCII",
                      "put one ID on each line, with no heading or other columns");
    }
    return user_id_from_text(text);
}

/// Hex as its bare digits, so that the way in which it is written does not count.
std::string compared_form(const formats::Cell& cell, bool hex) {
    if (cell.had_apostrophe) {
        return "'" + cell.text;
    }
    try {
        return hex ? to_hex(parse_hex(cell.text)) : cell.text;
    } catch (const Error&) {
        return cell.text;
    }
}

}  // namespace

std::vector<Bytes> read_id_list(const Path& path, ByteView contents, const IdListForm& form) {
    refuse_workbook(path, contents);
    const formats::TextFile file{path.string(), decode_text(contents)};
    const IdColumn column = read_id_column(file, form.column, {.hex = form.hex, .guesses = !form.pattern});
    if (column.cells.empty()) {
        throw file.error(0, "the list has no IDs", "put one on each line");
    }
    std::vector<std::string> texts;
    for (const formats::Cell& cell : column.cells) {
        texts.push_back(compared_form(cell, form.hex));
    }
    const IdScreen screen(texts, form.hex);
    for (const formats::Cell& cell : column.above_heading) {
        try {
            if (const std::string text = compared_form(cell, form.hex);
                form.pattern ? form.pattern->matches(text) : screen.is_like_the_ids(text)) {
                throw invalid(quote(cell.text) + " looks like an ID, and stands above the heading",
                              "move the heading to the top");
            }
        } catch (const Error& error) {
            throw file.error(cell.line, error.what(), error.hint());
        }
    }

    std::vector<Bytes> ids;
    std::map<Bytes, int> lines_by_id;
    for (const formats::Cell& cell : column.cells) {
        const std::string& text = texts[ids.size()];
        try {
            if (!form.pattern) {
                screen.check(ids.size());
            } else if (!form.pattern->matches(text) &&
                       (cell.had_apostrophe || !form.pattern->matches(cell.text))) {
                throw invalid(
                    fmt::format("{} does not match id_pattern {}", quote(text), form.pattern->text()),
                    "correct or delete the line; a heading needs column = \"NAME\" in the step");
            }
            ids.push_back(form.hex ? user_id_from_bytes(parse_hex(text)) : listed_text_id(text));
        } catch (const Error& error) {
            throw file.error(cell.line, error.what(), error.hint());
        }
        if (const auto [earlier, is_new] = lines_by_id.emplace(ids.back(), cell.line); !is_new) {
            throw file.error(cell.line, fmt::format("'{}' is already on line {}", cell.text, earlier->second),
                             "remove one of the two");
        }
    }
    return ids;
}

}  // namespace epd
