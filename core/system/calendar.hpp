#pragma once

#include <string>

#include "core/base/clock.hpp"

namespace epd {

enum class Zone { utc, local };

/// As strftime does, for the conversions that give up to four characters.
[[nodiscard]] std::string format_time(const std::string& format, UtcTime time, Zone zone);

}  // namespace epd
