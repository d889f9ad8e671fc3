#include "core/operations/expected_id.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/base/error.hpp"
#include "core/chips/chip.hpp"
#include "core/otp/user_id.hpp"
#include "core/text/values.hpp"

namespace epd {
namespace {

/// A brace by itself is a character of the ID.
bool is_template(std::string_view typed) {
    const std::size_t open = typed.find('{');
    return open != std::string_view::npos && typed.find('}', open) != std::string_view::npos;
}

/// As text, as hex, or both where it could be either.
std::vector<Bytes> readings_of_id(const std::string& typed) {
    std::vector<Bytes> ids{{typed.begin(), typed.end()}};
    try {
        // The text "000000" must not pass a blank module.
        if (Bytes hex = parse_hex(typed); !is_blank(hex) || hex.size() == user_id_size) {
            ids.push_back(std::move(hex));
        }
    } catch (const Error&) {
        // It is text, then.
    }
    std::erase_if(ids, [](const Bytes& id) { return id.empty() || id.size() > user_id_size; });
    for (Bytes& id : ids) {
        id.resize(user_id_size);
    }
    return ids;
}

}  // namespace

ExpectedId::ExpectedId(const std::string& typed) : typed_(typed) {
    if (is_template(typed)) {
        templates_ = {IdTemplate(typed, false), IdTemplate(typed, true)};
        std::erase_if(templates_, [](const IdTemplate& form) { return !form.can_fit(); });
    } else {
        ids_ = readings_of_id(typed);
    }
    if (ids_.empty() && templates_.empty()) {
        throw invalid("'" + typed + "' is not a user ID", "give 1 to 10 bytes, as text or in hex");
    }
}

bool ExpectedId::uses_label() const {
    return std::ranges::any_of(templates_, &IdTemplate::uses_label);
}

bool ExpectedId::matches(const Bytes& id, const std::string& label) const {
    // Any text is also hex digits, so where a template fits as text, text is held to that.
    const bool as_text = !templates_.empty() && !templates_.front().is_hex() &&
                         !templates_.front().uses_label() && !id_as_text(id).empty();
    return std::ranges::count(ids_, id) > 0 || std::ranges::any_of(templates_, [&](const IdTemplate& form) {
               return !(as_text && form.is_hex()) && form.matches(id, label);
           });
}

std::string ExpectedId::describe(const std::string& label) const {
    if (!ids_.empty()) {
        return describe_id(ids_.front());
    }
    return fmt::format("what {} gives{}", typed_, uses_label() ? fmt::format(" for label '{}'", label) : "");
}

bool id_matches(const Regex& pattern, const Bytes& id) {
    if (is_blank(id)) {
        return false;
    }
    if (const std::string text = id_as_text(id); !text.empty() && pattern.matches(text)) {
        return true;
    }
    // '[0-9]+' is meant for text, and must not pass the digits of something else.
    const std::string hex = to_hex(id);
    for (std::size_t size = 1; size <= user_id_size; ++size) {
        if (pattern.matches(hex.substr(0, size))) {
            return false;
        }
    }
    return matches_hex_digits(pattern, id);
}

bool matches_hex_digits(const Regex& pattern, ByteView id) {
    // An ID's own last bytes may be 00 too, so the padding can begin at any of them.
    for (std::size_t size = id.size(); !is_blank(id) && is_blank(id.subspan(size)); --size) {
        if (pattern.matches(to_hex(id.first(size)))) {
            return true;
        }
    }
    return false;
}

}  // namespace epd
