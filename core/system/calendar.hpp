#pragma once

#include <optional>
#include <string>

#include "core/base/clock.hpp"

namespace epd {

enum class Zone { utc, local };

/// As strftime does, for the conversions that give up to four characters.
[[nodiscard]] std::string format_time(const std::string& format, UtcTime time, Zone zone);

/// The name of the local time zone, from TZ or the system's own setting, if no file describes it.
[[nodiscard]] std::optional<std::string> time_zone_without_file();

}  // namespace epd
