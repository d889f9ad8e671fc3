#include "core/text/timestamps.hpp"

#include <fmt/core.h>

namespace epd {
namespace {

namespace chrono = std::chrono;

/// Takes the parts of a time from the front of a text.
struct Scanner {
    std::string_view rest;
    bool failed = false;

    bool skip(std::string_view any_of) {
        const bool found = !rest.empty() && any_of.find(rest.front()) != std::string_view::npos;
        rest.remove_prefix(found ? 1 : 0);
        return found;
    }
    void expect(std::string_view any_of) { failed |= !skip(any_of); }
    [[nodiscard]] bool at_digit() const {
        return !rest.empty() && rest.front() >= '0' && rest.front() <= '9';
    }
    int number(int digits, int highest) {
        int value = 0;
        for (; digits > 0 && at_digit(); --digits, rest.remove_prefix(1)) {
            value = value * 10 + (rest.front() - '0');
        }
        failed |= digits > 0 || value > highest;
        return value;
    }
};

chrono::milliseconds utc_time_of_day(Scanner& scanner) {
    chrono::milliseconds time = chrono::hours(scanner.number(2, 23));
    scanner.expect(":");
    time += chrono::minutes(scanner.number(2, 59));
    if (scanner.skip(":")) {
        time += chrono::seconds(scanner.number(2, 59));
        if (scanner.skip(".")) {
            for (int weight = 100; scanner.at_digit(); weight /= 10) {
                time += chrono::milliseconds(weight) * scanner.number(1, 9);
            }
        }
    }
    const bool west = scanner.rest.starts_with('-');
    if (!scanner.skip("Zz") && scanner.skip("+-")) {
        chrono::minutes offset = chrono::hours(scanner.number(2, 23));
        if (scanner.skip(":") || scanner.at_digit()) {
            offset += chrono::minutes(scanner.number(2, 59));
        }
        time += west ? offset : -offset;
    }
    return time;
}

}  // namespace

std::string to_iso8601(UtcTime time) {
    const auto midnight = chrono::floor<chrono::days>(time);
    const chrono::year_month_day date(midnight);
    const chrono::hh_mm_ss clock(chrono::floor<chrono::milliseconds>(time - midnight));
    return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}.{:03}Z", static_cast<int>(date.year()),
                       static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                       clock.hours().count(), clock.minutes().count(), clock.seconds().count(),
                       clock.subseconds().count());
}

std::optional<UtcTime> from_iso8601(std::string_view text) {
    // The years that 64 bits of nanoseconds can hold.
    constexpr int first_year = 1678;
    constexpr int last_year = 2261;

    Scanner scanner{text};
    const int year = scanner.number(4, last_year);
    scanner.expect("-");
    const int month = scanner.number(2, 12);
    scanner.expect("-");
    const chrono::year_month_day date = chrono::year(year) / month / scanner.number(2, 31);
    const chrono::milliseconds time = scanner.skip("Tt ") ? utc_time_of_day(scanner) : chrono::milliseconds{};
    if (scanner.failed || !scanner.rest.empty() || !date.ok() || year < first_year) {
        return std::nullopt;
    }
    return chrono::sys_days(date) + time;
}

}  // namespace epd
