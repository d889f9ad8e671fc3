#pragma once

#include <string>

#include "core/records/record.hpp"

// RFC 4180 in UTF-8, one line for each attempt.

namespace epd {

[[nodiscard]] std::string csv_heading();
[[nodiscard]] std::string csv_line(const Record& record);

/// Quoted where need be, and behind an apostrophe if a spreadsheet would take it for a formula.
[[nodiscard]] std::string csv_text(std::string_view text);

}  // namespace epd
