#pragma once

#include <functional>
#include <optional>
#include <string>

#include "core/base/error.hpp"

namespace epd {

/// What a unit's label must look like.
class LabelRule {
public:
    /// An ECMAScript regular expression for the whole label, or empty for any. A bad one is invalid input.
    explicit LabelRule(const std::string& pattern);

    /// Why `label` will not do, as a refused Error.
    [[nodiscard]] std::optional<Error> check(const std::string& label) const;

private:
    std::string pattern_;
    std::function<bool(const std::string&)> matches_;
};

}  // namespace epd
