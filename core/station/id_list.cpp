#include "core/station/id_list.hpp"

#include <algorithm>
#include <map>
#include <sstream>

#include <fmt/core.h>

#include "core/otp/user_id.hpp"
#include "core/text/values.hpp"

namespace epd {
namespace {

/// Without the quotes and the empty columns that a spreadsheet adds.
std::string_view only_cell(std::string_view line) {
    line = trim(line.substr(0, line.find_last_not_of(",; \t") + 1));
    const bool quoted = line.size() >= 2 && line.front() == '"' && line.back() == '"';
    return quoted ? trim(line.substr(1, line.size() - 2)) : line;
}

Bytes listed_text_id(const std::string& line) {
    // A second column, or the fence around a pasted list, would otherwise be burned.
    if (line.find_first_of(",;\t\"`") != std::string::npos ||
        id_as_text(Bytes(line.begin(), line.end())).empty()) {
        throw invalid(fmt::format("'{}' is not one ID of plain ASCII", line),
                      "put one ID on each line, with no heading or other columns");
    }
    return user_id_from_text(line);
}

/// Whether the first entry is the only one with no digit.
bool is_heading(std::span<const Bytes> ids) {
    const auto has_digit = [](const Bytes& id) {
        return id_as_text(id).find_first_of("0123456789") != std::string::npos;
    };
    return ids.size() > 1 && !has_digit(ids[0]) && std::ranges::all_of(ids.subspan(1), has_digit);
}

}  // namespace

std::vector<Bytes> read_id_list(InputFiles& files, const Path& path, bool hex) {
    std::vector<Bytes> ids;
    std::map<std::string, int> lines_by_id;
    std::istringstream text(files.read_text(path));
    int number = 0;
    for (std::string line; std::getline(text, line);) {
        const std::string place = fmt::format("{}:{}", path.string(), ++number);
        line = std::string(only_cell(line));
        if (line.empty() || line.starts_with('#')) {
            continue;
        }
        try {
            ids.push_back(hex ? user_id_from_bytes(parse_hex(line)) : listed_text_id(line));
        } catch (const Error& error) {
            throw error.at(place);
        }
        if (const auto [earlier, is_new] = lines_by_id.emplace(to_hex(ids.back()), number); !is_new) {
            throw invalid(fmt::format("'{}' is already on line {}", line, earlier->second),
                          "remove one of the two")
                .at(place);
        }
    }
    if (ids.empty()) {
        throw invalid("the list has no IDs", "put one on each line").at(path.string());
    }
    if (!hex && is_heading(ids)) {
        throw invalid(fmt::format("'{}' looks like a heading, not an ID", id_as_text(ids.front())),
                      "start a heading with #; if it is an ID, move it further down")
            .at(fmt::format("{}:{}", path.string(), lines_by_id.at(to_hex(ids.front()))));
    }
    return ids;
}

}  // namespace epd
