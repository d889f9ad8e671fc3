#pragma once

#include <string>

#include "core/reports/summary.hpp"

namespace epd {

/// One page that needs no other file, no network and no script. `source` says where the records are from.
[[nodiscard]] std::string html_report(const Summary& summary, const Filter& filter, std::string_view source);

}  // namespace epd
