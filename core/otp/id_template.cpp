#include "core/otp/id_template.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include <fmt/core.h>

#include "core/base/ascii.hpp"
#include "core/base/error.hpp"
#include "core/otp/user_id.hpp"
#include "core/system/calendar.hpp"
#include "core/text/names.hpp"
#include "core/text/time_zone.hpp"
#include "core/text/values.hpp"

namespace epd {
namespace {

constexpr std::array<std::string_view, 4> place_names{"serial", "date", "local_date", "label"};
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

std::optional<std::string_view> IdTemplate::find_place(std::string_view text) {
    for (std::size_t open = text.find('{'); open != std::string_view::npos; open = text.find('{', open + 1)) {
        const std::size_t close = text.find('}', open);
        const std::string_view name =
            text.substr(open + 1, text.find_first_of(":}0123456789", open) - open - 1);
        if (close != std::string_view::npos && likely_meant(to_lower(trim(name)), place_names)) {
            return text.substr(open, close + 1 - open);
        }
    }
    return std::nullopt;
}

IdTemplate::Piece IdTemplate::parse_place(std::string_view place) {
    const std::size_t colon = std::min(place.find(':'), place.size());
    std::string_view rule = place.substr(std::min(colon + 1, place.size()));
    Piece piece{.kind = static_cast<Kind>(
                    1 + choose("place in the ID template", place.substr(0, colon), place_names))};
    if (piece.kind == Kind::local_date) {
        require_known_time_zone();
    }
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

std::string IdTemplate::text_of(const Piece& piece, std::int64_t serial, std::string_view label,
                                UtcTime now) {
    switch (piece.kind) {
    case Kind::serial: {
        const std::string digits = piece.hex ? fmt::format("{:X}", serial) : std::to_string(serial);
        return std::string(piece.width - std::min(piece.width, digits.size()), '0') + digits;
    }
    case Kind::date:
    case Kind::local_date:
        return format_time(piece.text, now, piece.kind == Kind::date ? Zone::utc : Zone::local);
    case Kind::label:
        return std::string(
            label.substr(piece.width == 0 ? 0 : label.size() - std::min(piece.width, label.size())));
    case Kind::text:
        break;
    }
    return piece.text;
}

std::string IdTemplate::text_for(std::int64_t serial, std::string_view label, UtcTime now) const {
    std::string text;
    for (const Piece& piece : pieces_) {
        text += text_of(piece, serial, label, now);
    }
    return text;
}

Bytes IdTemplate::expand(std::int64_t serial, std::string_view label, UtcTime now) const {
    const std::string text = text_for(serial, label, now);
    return hex_ ? user_id_from_bytes(parse_hex(text)) : user_id_from_text(text);
}

bool IdTemplate::can_fit() const {
    // In hex, the digits must come out even.
    for (const std::int64_t serial : {1, 17}) {
        for (const char* label : {"1", "10"}) {
            try {
                return !expand(serial, label, std::chrono::system_clock::now()).empty();
            } catch (const Error&) {
                // The next may do.
            }
        }
    }
    return false;
}

std::vector<std::size_t> IdTemplate::lengths_of(const Piece& piece, std::string_view text,
                                                std::string_view label) const {
    const auto is_digit = [&](char letter) {
        return (letter >= '0' && letter <= '9') || (piece.hex && letter >= 'A' && letter <= 'F');
    };
    std::string sample = text_of(piece, 0, label, std::chrono::system_clock::now());
    if (hex_) {
        std::erase_if(sample, [](char letter) { return letter == ' ' || letter == ':' || letter == '-'; });
    }
    const bool varies = piece.kind != Kind::text && piece.kind != Kind::label;
    const auto fits = [&](char wanted, char found) {
        if (varies && is_digit(wanted)) {
            return is_digit(found);
        }
        return wanted == found || (hex_ && to_lower({&wanted, 1}) == to_lower({&found, 1}));
    };
    if (!std::ranges::equal(sample, text.substr(0, sample.size()), fits)) {
        return {};
    }
    std::vector<std::size_t> lengths{sample.size()};
    // A serial may outgrow its width, and then has no zero in front.
    while (piece.kind == Kind::serial && text.front() != '0' && lengths.back() < text.size() &&
           is_digit(text[lengths.back()])) {
        lengths.push_back(lengths.back() + 1);
    }
    return lengths;
}

bool IdTemplate::matches(ByteView id, std::string_view label) const {
    const std::string text = hex_ ? to_hex(id) : std::string(id.begin(), id.end());
    std::set<std::size_t> ends{0};
    for (const Piece& piece : pieces_) {
        for (const std::size_t from : std::exchange(ends, {})) {
            for (const std::size_t length : lengths_of(piece, std::string_view(text).substr(from), label)) {
                ends.insert(from + length);
            }
        }
    }
    return !is_blank(id) && std::ranges::any_of(ends, [&](std::size_t end) {
        return text.find_first_not_of(hex_ ? '0' : '\0', end) == std::string::npos && (!hex_ || end % 2 == 0);
    });
}

}  // namespace epd
