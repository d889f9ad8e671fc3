#pragma once

#include <string>

#include "core/base/clock.hpp"

namespace epd {

/// As strftime does, for the conversions that give up to four characters.
[[nodiscard]] std::string format_utc(const std::string& format, UtcTime time);

}  // namespace epd
