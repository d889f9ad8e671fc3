#include "core/text/values.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <initializer_list>
#include <optional>

#include <fmt/core.h>

#include "core/base/error.hpp"
#include "core/base/passwords.hpp"

namespace epd {
namespace {

using Forms = std::initializer_list<std::string_view>;

constexpr std::string_view decimal_digits = "0123456789";
constexpr std::string_view hex_digits = "0123456789abcdefABCDEF";
constexpr std::array<std::string_view, 8> spaces{" ",      "\t",     "\n",     "\r",
                                                 "\u00A0", "\u2009", "\u202F", "\u3000"};
// Word processors and PDF files turn a hyphen into any of these.
constexpr std::array<std::string_view, 7> minus_signs{"-",      "\u2212", "\u2010", "\u2011",
                                                      "\u2012", "\u2013", "\uFF0D"};

/// Each of these removes the first of `forms` that matches, and says whether one did.
template <typename List = Forms>
bool take_prefix(std::string_view& text, const List& forms) {
    const auto* found = std::ranges::find_if(forms, [&](auto form) { return text.starts_with(form); });
    text.remove_prefix(found == forms.end() ? 0 : found->size());
    return found != forms.end();
}

template <typename List>
bool take_suffix(std::string_view& text, const List& forms) {
    const auto* found = std::ranges::find_if(forms, [&](auto form) { return text.ends_with(form); });
    text.remove_suffix(found == forms.end() ? 0 : found->size());
    return found != forms.end();
}

std::string_view take_run(std::string_view& text, std::string_view letters) {
    const std::string_view run = text.substr(0, text.find_first_not_of(letters));
    text.remove_prefix(run.size());
    return run;
}

/// Removes a sign, and says whether it was a minus.
bool take_sign(std::string_view& text) {
    return !take_prefix(text, {"+"}) && take_prefix(text, minus_signs);
}

/// Of digits only. What does not fit is the largest value, which every range check refuses.
std::uint64_t value_of(std::string_view digits, int base) {
    std::uint64_t value = 0;
    const auto result = std::from_chars(digits.data(), digits.data() + digits.size(), value, base);
    return result.ec == std::errc::result_out_of_range ? UINT64_MAX : value;
}

struct Decimal {
    static constexpr std::int64_t one = 1'000'000;

    /// In millionths, so that no value is rounded on its way in; capped far beyond any range.
    std::int64_t millionths = 0;
    bool has_finer_digits = false;
};

std::optional<Decimal> parse_decimal(std::string_view text, Forms suffixes) {
    text = trim(text);
    take_suffix(text, suffixes);
    text = trim(text);
    const bool negative = take_sign(text);
    const std::string_view whole = take_run(text, decimal_digits);
    const bool has_point = take_prefix(text, {".", ","});
    std::string fraction(take_run(text, decimal_digits));
    if (!text.empty() || (has_point ? fraction.empty() : whole.empty())) {
        return std::nullopt;
    }
    const bool finer = fraction.find_first_not_of('0', 6) != std::string::npos;
    fraction.resize(6, '0');
    const auto size = static_cast<std::int64_t>(
        std::min<std::uint64_t>(value_of(whole, 10), 1'000'000) * Decimal::one + value_of(fraction, 10));
    return Decimal{negative ? -size : size, finer};
}

}  // namespace

std::string_view trim(std::string_view text) {
    while (take_prefix(text, spaces) || take_suffix(text, spaces)) {
    }
    return text;
}

std::string quote(std::string_view text) {
    // Once it is cut short or escaped, a password may no longer be recognised.
    const std::string safe = mask_passwords(text.substr(0, 2048));
    std::size_t shown = std::min<std::size_t>(safe.size(), 60);
    while (shown > 0 && shown < safe.size() && (static_cast<unsigned char>(safe[shown]) & 0xC0U) == 0x80) {
        --shown;  // not in the middle of a UTF-8 character
    }
    std::string quoted = "'";
    for (const char letter : safe.substr(0, shown)) {
        const auto code = static_cast<unsigned char>(letter);
        quoted += code < 0x20 || code == 0x7F ? fmt::format("\\x{:02X}", code) : std::string(1, letter);
    }
    return quoted + (shown < safe.size() ? "...'" : "'");
}

Millivolts parse_volts(std::string_view text) {
    constexpr std::int64_t per_millivolt = Decimal::one / 1000;
    const auto volts = parse_decimal(text, {"V", "v"});
    if (!volts) {
        throw invalid(quote(text) + " is not a voltage", "write it in volts, such as -1.8");
    }
    if (volts->has_finer_digits || volts->millionths % per_millivolt != 0) {
        throw invalid(quote(text) + " is finer than a millivolt", "use three decimals at most");
    }
    if (std::abs(volts->millionths) > 100 * Decimal::one) {
        throw invalid(quote(text) + " is beyond 100 V", "write it in volts, such as -1.8");
    }
    return {static_cast<int>(volts->millionths / per_millivolt)};
}

Temperature parse_celsius(std::string_view text) {
    const auto celsius = parse_decimal(text, {"\u00B0C", "\u00BAC", "\u00B0c", "\u2103", "\u00B0", "C", "c"});
    if (!celsius) {
        throw invalid(quote(text) + " is not a temperature", "write it in degrees Celsius, such as 23.5");
    }
    const std::int64_t size = std::abs(celsius->millionths);
    if (size > 128 * Decimal::one) {
        throw invalid(quote(text) + " is outside the temperatures that a controller can hold",
                      "use -128 to 128 degrees Celsius");
    }
    // The datasheets write the highest code as 127.9, which would round to the one below it.
    if (celsius->millionths >= 1279 * Decimal::one / 10) {
        return Temperature::highest();
    }
    const auto sixteenths = static_cast<int>((size * 16 + Decimal::one / 2) / Decimal::one);
    return {celsius->millionths < 0 ? -sixteenths : sixteenths};
}

std::int64_t parse_integer(std::string_view text, std::int64_t min, std::int64_t max) {
    std::string_view rest = trim(text);
    const bool negative = take_sign(rest);
    const bool is_hex = take_prefix(rest, {"0x", "0X"});
    const std::string_view digits = take_run(rest, is_hex ? hex_digits : decimal_digits);
    const std::string hint = fmt::format("use a whole number from {} to {}", min, max);
    if (digits.empty() || !rest.empty()) {
        throw invalid(quote(text) + " is not a whole number", hint);
    }
    const std::uint64_t size = value_of(digits, is_hex ? 16 : 10);
    const auto value = static_cast<std::int64_t>(negative ? 0 - size : size);
    if (size > std::uint64_t{INT64_MAX} + (negative ? 1 : 0) || value < min || value > max) {
        throw invalid(quote(text) + " is out of range", hint);
    }
    return value;
}

Bytes parse_hex(std::string_view text) {
    const auto refusal = [&](const std::string& why) {
        return invalid(fmt::format("{} is not hexadecimal bytes: {}", quote(text), why),
                       "write two digits a byte, such as CA FE 01");
    };
    Bytes bytes;
    std::string_view rest = trim(text);
    do {
        const bool prefixed = take_prefix(rest, {"0x", "0X"});
        const std::string_view digits = take_run(rest, hex_digits);
        if (digits.empty()) {
            throw refusal(rest.empty() ? "digits are missing" : "it goes wrong at " + quote(rest));
        }
        const bool short_byte = prefixed && digits.size() == 1;
        if (digits.size() % 2 != 0 && !short_byte) {
            throw refusal(quote(digits) + " has an odd number of digits");
        }
        for (std::size_t i = 0; i < digits.size(); i += 2) {
            bytes.push_back(low_byte(value_of(digits.substr(i, 2), 16)));
        }
        rest = trim(rest);
        take_prefix(rest, {",", ":"});
        rest = trim(rest);
    } while (!rest.empty());
    return bytes;
}

}  // namespace epd
