#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/base/clock.hpp"

namespace epd {

/// "2026-03-14T09:26:53.589Z"
[[nodiscard]] std::string to_iso8601(UtcTime time);

/// A date, or a date and time with optional seconds, fraction and offset. UTC unless it says otherwise.
[[nodiscard]] std::optional<UtcTime> from_iso8601(std::string_view text);

}  // namespace epd
