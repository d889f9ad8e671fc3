#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "core/base/ascii.hpp"

namespace epd {

/// What an operator is asked about a module.
struct Question {
    std::string text;
    /// "pass", "fail" and the defects.
    std::vector<std::string> answers;

    /// The answer that was meant, whatever Caps Lock did to it.
    [[nodiscard]] std::optional<std::string> answer_in(std::string_view typed) const {
        const auto found = std::ranges::find(answers, to_lower(typed),
                                             [](const std::string& each) { return to_lower(each); });
        return found == answers.end() ? std::nullopt : std::optional{*found};
    }
};

}  // namespace epd
