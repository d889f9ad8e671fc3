#include "core/station/labels.hpp"

#include <regex>

#include <fmt/core.h>

namespace epd {
namespace {

// std::regex recurses once a character, of the pattern and of the label.
constexpr std::size_t longest = 256;

}  // namespace

LabelRule::LabelRule(const std::string& pattern) : pattern_(pattern) {
    if (pattern.empty()) {
        return;
    }
    constexpr std::string_view hint = "write a regular expression in single quotes, such as 'SN[0-9]{6}'";
    if (pattern.size() > longest) {
        throw invalid(fmt::format("the label pattern is longer than {} characters", longest),
                      std::string(hint));
    }
    try {
        matches_ = [regex = std::regex(pattern)](const std::string& label) {
            return std::regex_match(label, regex);
        };
    } catch (const std::regex_error& error) {
        throw invalid(fmt::format("the label pattern '{}' is malformed: {}", pattern, error.what()),
                      std::string(hint));
    }
}

std::optional<Error> LabelRule::check(const std::string& label) const {
    if (label.empty() || label.size() > longest) {
        return Error(Outcome::refused, "bad-label",
                     fmt::format("a label has 1 to {} characters, not {}", longest, label.size()),
                     "scan it again");
    }
    if (matches_ && !matches_(label)) {
        return Error(Outcome::refused, "bad-label",
                     fmt::format("label '{}' does not match the job's pattern {}", label, pattern_),
                     "scan the right barcode, or check that the unit belongs to this job");
    }
    return std::nullopt;
}

}  // namespace epd
