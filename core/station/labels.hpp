#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "core/base/error.hpp"

namespace epd {

/// Without what a scanner puts around its data: control characters, spaces and a byte-order mark.
[[nodiscard]] std::string_view unframed(std::string_view scan);

/// What a job asks of its labels. The expressions are ECMAScript's, and empty where the job has none.
struct LabelForm {
    /// For the whole label.
    std::string pattern;
    /// Searched for in a scan. Its first group is the label.
    std::string extract;
    bool goes_into_id = false;
};

class LabelRule {
public:
    /// A bad expression is invalid input.
    explicit LabelRule(const LabelForm& form);

    struct Scanned {
        /// The whole scan, if no label was found in it.
        std::string label;
        std::optional<Error> problem;
    };

    /// The characters that end a scan.
    [[nodiscard]] std::string_view scan_ends() const;
    [[nodiscard]] Scanned read(const std::string& scan) const;
    /// Why `label` will not do, as a refused Error.
    [[nodiscard]] std::optional<Error> check(const std::string& label) const;

private:
    LabelForm form_;
    std::function<bool(const std::string&)> matches_;
    std::function<std::optional<std::string>(const std::string&)> extract_;
};

}  // namespace epd
