#pragma once

#include <optional>
#include <string>

#include "core/reports/distribution.hpp"

namespace epd {

/// An SVG element for the report's page, with a line at each limit and the bars beyond them marked. `values`
/// is not empty. `suffix` is markup.
[[nodiscard]] std::string histogram_svg(const Distribution& values, std::optional<double> low,
                                        std::optional<double> high, std::string_view suffix);

}  // namespace epd
