#include "core/system/calendar.hpp"

#include <cstdlib>
#include <ctime>
#include <filesystem>
#include <fstream>

namespace epd {
namespace {

/// RFC 8536, section 3.1. The folder of zones has other files too.
bool is_zone_file(const std::filesystem::path& path) {
    std::string magic(4, '\0');
    std::ifstream(path, std::ios::binary).read(magic.data(), std::ssize(magic));
    return magic == "TZif";
}

}  // namespace

std::string format_time(const std::string& format, UtcTime time, Zone zone) {
    const std::time_t seconds = std::chrono::system_clock::to_time_t(time);
    std::tm fields{};
    (zone == Zone::utc ? ::gmtime_r : ::localtime_r)(&seconds, &fields);
    std::string text(format.size() * 2 + 1, '\0');
    text.resize(std::strftime(text.data(), text.size(), format.c_str(), &fields));
    return text;
}

std::optional<std::string> time_zone_without_file() {
    const char* const setting = std::getenv("TZ");
    if (setting == nullptr) {
        // With no such link at all, the system means UTC.
        const std::filesystem::path link = "/etc/localtime";
        std::error_code no_link;
        const std::string target = std::filesystem::read_symlink(link, no_link);
        return no_link || is_zone_file(link) || target.ends_with("/UTC") ? std::nullopt
                                                                         : std::optional{target};
    }
    const std::string name = setting + (*setting == ':' ? 1 : 0);
    const char* const folder = std::getenv("TZDIR");
    const std::filesystem::path zones = folder != nullptr && *folder != '\0' ? folder : "/usr/share/zoneinfo";
    return name.empty() || is_zone_file(zones / name) ? std::nullopt : std::optional{name};
}

}  // namespace epd
