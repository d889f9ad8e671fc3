#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/otp/id_template.hpp"
#include "core/text/regex.hpp"

namespace epd {

/// A user ID that a unit must have: as text, in hex, or as a template of either.
class ExpectedId {
public:
    /// What no user ID could be is an invalid-input Error.
    explicit ExpectedId(const std::string& typed);

    [[nodiscard]] bool uses_label() const;
    [[nodiscard]] bool matches(const Bytes& id, const std::string& label) const;
    [[nodiscard]] std::string describe(const std::string& label) const;

private:
    std::string typed_;
    /// Each way in which it can be read.
    std::vector<Bytes> ids_;
    std::vector<IdTemplate> templates_;
};

/// The pattern is for the ID's text, or for its hex digits if it is written for more than a text can have.
[[nodiscard]] bool id_matches(const Regex& pattern, const Bytes& id);

/// With or without the padding, and whatever the pattern is meant for. A blank ID never does.
[[nodiscard]] bool matches_hex_digits(const Regex& pattern, ByteView id);

}  // namespace epd
