#include "core/records/spelling.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <random>

#include <fmt/core.h>

namespace epd {
namespace {

namespace chrono = std::chrono;

struct Character {
    char32_t code = 0;
    /// 0 where the bytes are not UTF-8.
    std::size_t size = 0;
};

Character first_character(std::string_view text) {
    const std::uint8_t lead = low_byte(text.front());
    const auto size = static_cast<std::size_t>(std::countl_one(lead));
    if (size == 0) {
        return {lead, 1};
    }
    if (size == 1 || size > 4 || size > text.size()) {
        return {};
    }
    char32_t code = lead & (0x7FU >> size);
    for (const char byte : text.substr(1, size - 1)) {
        if ((low_byte(byte) & 0xC0U) != 0x80U) {
            return {};
        }
        code = code << 6U | (low_byte(byte) & 0x3FU);
    }
    constexpr std::array<char32_t, 5> lowest_of_size{0, 0, 0x80, 0x800, 0x10000};
    const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code < lowest_of_size.at(size) || code > 0x10FFFF || surrogate ? Character{}
                                                                          : Character{code, size};
}

std::string escaped_unless(std::string_view text, bool (*allowed)(char32_t)) {
    std::string result;
    result.reserve(text.size());
    while (!text.empty()) {
        const Character next = first_character(text);
        if (next.size != 0 && allowed(next.code)) {
            result += text.substr(0, next.size);
            text.remove_prefix(next.size);
        } else {
            result += fmt::format("\\x{:02X}", low_byte(text.front()));
            text.remove_prefix(1);
        }
    }
    return result;
}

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

std::string storable(std::string_view text) {
    return escaped_unless(text, [](char32_t code) { return code != 0; });
}

std::string printable(std::string_view text) {
    return escaped_unless(text, [](char32_t code) {
        const bool control = code < 0x20 || (code >= 0x7F && code < 0xA0);
        const bool reorders_text = (code >= 0x202A && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
        return !control && !reorders_text && code != 0xFFFE && code != 0xFFFF;
    });
}

std::string stored_id(ByteView user_id) {
    if (is_blank(user_id)) {
        return {};
    }
    std::string digits = to_hex(user_id);
    digits.resize(std::max(digits.size(), 2 * stored_id_size), '0');
    return digits;
}

std::string id_for_people(ByteView user_id) {
    const std::string text = id_as_text(user_id);
    return text.empty() ? stored_id(user_id) : text;
}

Bytes from_hex(std::string_view digits) {
    Bytes bytes;
    for (; digits.size() >= 2; digits.remove_prefix(2)) {
        std::uint8_t byte = 0;
        if (std::from_chars(digits.data(), digits.data() + 2, byte, 16).ptr != digits.data() + 2) {
            break;
        }
        bytes.push_back(byte);
    }
    return bytes;
}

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

std::string random_uid() {
    // Not the default source, which is a CPU instruction that has been known to return a constant.
    std::random_device source("/dev/urandom");
    return fmt::format("{:08x}{:08x}{:08x}{:08x}", source(), source(), source(), source());
}

}  // namespace epd
