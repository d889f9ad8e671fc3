#include "core/system/calendar.hpp"

#include <ctime>

namespace epd {

std::string format_time(const std::string& format, UtcTime time, Zone zone) {
    const std::time_t seconds = std::chrono::system_clock::to_time_t(time);
    std::tm fields{};
    (zone == Zone::utc ? ::gmtime_r : ::localtime_r)(&seconds, &fields);
    std::string text(format.size() * 2 + 1, '\0');
    text.resize(std::strftime(text.data(), text.size(), format.c_str(), &fields));
    return text;
}

}  // namespace epd
