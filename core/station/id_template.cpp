#include "core/station/id_template.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "core/otp/user_id.hpp"
#include "core/system/calendar.hpp"
#include "core/text/names.hpp"
#include "core/text/values.hpp"

namespace epd {
namespace {

constexpr std::string_view template_forms =
    "write {serial}, {serial:06}, {serial:04X}, {date:%y%m%d}, {local_date}, {label} or {label:6}, and {{ "
    "for a brace";

/// Only conversions that give a fixed number of digits, so that an ID which fits today fits all year.
void check_date_format(std::string_view format) {
    for (std::size_t at = format.find('%'); at != std::string_view::npos; at = format.find('%', at + 2)) {
        if (at + 1 == format.size() ||
            std::string_view("YymdjGgVuHM").find(format[at + 1]) == std::string_view::npos) {
            throw invalid(fmt::format("'{}' is not a date format", format),
                          "use %Y %y %m %d %j %G %g %V %u %H %M");
        }
    }
}

}  // namespace

IdTemplate::IdTemplate(std::string_view text, bool hex) : hex_(hex) {
    while (!text.empty()) {
        const std::size_t close = text.find('}');
        if (text.starts_with("{{") || text.starts_with("}}")) {
            pieces_.push_back({.text = std::string(1, text[0])});
            text.remove_prefix(2);
        } else if (text[0] == '{' && close != std::string_view::npos) {
            pieces_.push_back(parse_place(text.substr(1, close - 1)));
            text.remove_prefix(close + 1);
        } else if (text[0] == '{' || text[0] == '}') {
            throw invalid("the ID template has a brace with no partner", std::string(template_forms));
        } else {
            pieces_.push_back({.text = std::string(1, text[0])});
            text.remove_prefix(1);
        }
    }
}

IdTemplate::Piece IdTemplate::parse_place(std::string_view place) {
    constexpr std::array<std::string_view, 4> names{"serial", "date", "local_date", "label"};
    const std::size_t colon = std::min(place.find(':'), place.size());
    std::string_view rule = place.substr(std::min(colon + 1, place.size()));
    Piece piece{.kind =
                    static_cast<Kind>(1 + choose("place in the ID template", place.substr(0, colon), names))};
    if (piece.kind == Kind::date || piece.kind == Kind::local_date) {
        piece.text = rule.empty() ? "%y%m%d" : rule;
        check_date_format(piece.text);
        return piece;
    }
    if (piece.kind == Kind::serial && (rule.ends_with('X') || rule.ends_with('d'))) {
        piece.hex = rule.back() == 'X';
        rule.remove_suffix(1);
    }
    if (rule.size() > 3 || rule.find_first_not_of("0123456789") != std::string_view::npos) {
        throw invalid(fmt::format("'{{{}}}' is not a place in an ID template", place),
                      std::string(template_forms));
    }
    piece.width = rule.empty() ? 0 : std::stoul(std::string(rule));
    return piece;
}

bool IdTemplate::uses(Kind kind) const {
    return std::ranges::find(pieces_, kind, &Piece::kind) != pieces_.end();
}

Bytes IdTemplate::expand(std::int64_t serial, std::string_view label, UtcTime now) const {
    std::string text;
    for (const Piece& piece : pieces_) {
        switch (piece.kind) {
        case Kind::text:
            text += piece.text;
            break;
        case Kind::serial: {
            const std::string digits = piece.hex ? fmt::format("{:X}", serial) : std::to_string(serial);
            text += std::string(piece.width - std::min(piece.width, digits.size()), '0') + digits;
            break;
        }
        case Kind::date:
        case Kind::local_date:
            text += format_time(piece.text, now, piece.kind == Kind::date ? Zone::utc : Zone::local);
            break;
        case Kind::label:
            text += label.substr(piece.width == 0 ? 0 : label.size() - std::min(piece.width, label.size()));
            break;
        }
    }
    return hex_ ? user_id_from_bytes(parse_hex(text)) : user_id_from_text(text);
}

}  // namespace epd
