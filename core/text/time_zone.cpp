#include "core/text/time_zone.hpp"

#include <fmt/core.h>

#include "core/base/error.hpp"
#include "core/system/calendar.hpp"
#include "core/text/regex.hpp"
#include "core/text/values.hpp"

namespace epd {
namespace {

/// POSIX.1-2017, section 8.3: "CST-8", or "CET-1CEST,M3.5.0,M10.5.0/3".
bool is_time_zone_rule(std::string_view text) {
    constexpr std::string_view name = R"(([A-Za-z]{3,}|<[\w+-]{3,}>))";
    constexpr std::string_view offset = R"([+-]?([01]?\d|2[0-4])(:[0-5]?\d){0,2})";
    constexpr std::string_view change =
        R"(,(J?\d{1,3}|M(0?[1-9]|1[0-2])\.[1-5]\.[0-6])(/[+-]?\d+(:\d\d?){0,2})?)";
    return Regex(fmt::format("{0}{1}({0}({1})?(({2}){{2}})?)?", name, offset, change), "TZ", "")
        .matches(text);
}

}  // namespace

void require_known_time_zone() {
    const auto zone = time_zone_without_file();
    // UTC needs no file, and a small system may have none.
    if (zone && *zone != "UTC" && *zone != "Etc/UTC" && *zone != "GMT" && !is_time_zone_rule(*zone)) {
        throw invalid(
            fmt::format("this system does not know the time zone {}, so {{local_date}} would be in UTC",
                        quote(*zone)),
            "set TZ to a name such as Asia/Shanghai, which needs the package tzdata, or to a rule such as "
            "CST-8");
    }
}

}  // namespace epd
