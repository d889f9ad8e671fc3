#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/base/error.hpp"
#include "core/text/regex.hpp"

namespace epd {

/// Without what a scanner puts around its data: control characters, spaces, a byte-order mark, and a
/// symbology prefix such as "]C1".
[[nodiscard]] std::string_view unframed(std::string_view scan);

/// What a job asks of its labels.
struct LabelRule {
    /// For the whole label.
    std::optional<Regex> pattern;
    /// Searched for in a scan. Its first group is the label.
    std::optional<Regex> extract;
    bool goes_into_id = false;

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
};

}  // namespace epd
