#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace epd {

/// `std::monostate` is JSON's null.
using Value = std::variant<std::monostate, bool, std::int64_t, double, std::string, std::vector<std::string>>;

struct Limits {
    double low = 0;
    double high = 0;
};

/// One thing that an operation measured or did, as JSON, text and the ledger all get it.
struct Finding {
    /// The key in JSON's `result`, and the measurement's name in the ledger.
    std::string key;
    Value value;
    /// A line for people, such as "VCOM" and "-1.8 V (code 0x48)". Empty where another finding says it.
    std::string label;
    std::string text;
    std::optional<Limits> limits;
};

/// An operation adds to these as it goes, so that a failed unit still shows what was measured.
using Findings = std::vector<Finding>;

}  // namespace epd
