// The keys of a profile that only a segment driver has.

#include <algorithm>

#include <fmt/core.h>

#include "core/profile/profile_layers.hpp"
#include "core/text/values.hpp"

namespace epd {
namespace {

/// The pulse is 1 to 256 steps of one of these (SSD1621, section 8, registers 01h and 03h).
constexpr std::array pulse_steps_ms{5, 10, 20, 40};
constexpr int max_pulse_steps = 256;

std::chrono::milliseconds read_pulse(const ProfileLayers& layers, std::chrono::milliseconds fallback) {
    const int pulse =
        layers.number("pulse_ms", pulse_steps_ms.front(), pulse_steps_ms.back() * max_pulse_steps,
                      static_cast<int>(fallback.count()));
    const int step =
        *std::ranges::find_if(pulse_steps_ms, [&](int ms) { return pulse <= ms * max_pulse_steps; });
    if (const int below = pulse / step * step; below != pulse) {
        throw layers.error("pulse_ms",
                           fmt::format("a pulse of {} ms is not 1 to 256 steps of 5, 10, 20 or 40 ms", pulse),
                           fmt::format("use {} or {}", below, below + step));
    }
    return std::chrono::milliseconds(pulse);
}

/// "5", "10-20", or several of those between commas.
void add_numbers(std::vector<int>& numbers, std::string_view text, int segments) {
    for (std::size_t comma = 0; comma != std::string_view::npos; text.remove_prefix(comma + 1)) {
        comma = text.find(',');
        const std::string_view item = trim(text.substr(0, comma));
        const std::size_t dash = item.find('-', 1);
        const auto first = parse_integer(item.substr(0, dash), 0, segments - 1);
        const auto last = dash == std::string_view::npos
                              ? first
                              : parse_integer(item.substr(dash + 1), first, segments - 1);
        for (auto number = static_cast<int>(first); number <= last; ++number) {
            if (std::ranges::find(numbers, number) == numbers.end()) {
                numbers.push_back(number);
            }
        }
    }
}

std::vector<int> read_numbers(const TomlTable& table, const std::string& name, int segments) {
    // On a command line, names stand in one list with numbers and ranges.
    if (name.empty() || (name.front() >= '0' && name.front() <= '9') ||
        name.find_first_of(", \t\n") != std::string::npos) {
        throw table.error(name, quote(name) + " cannot name a segment",
                          "start the name with a letter, and leave out commas and spaces");
    }
    std::vector<int> numbers;
    for (const std::string& item :
         table.is_array(name) ? table.list(name) : std::vector{*table.scalar(name)}) {
        table.located(name, [&] { add_numbers(numbers, item, segments); });
    }
    if (numbers.empty()) {
        throw table.error(name, quote(name) + " names no segment", "give a number, a range or a list");
    }
    return numbers;
}

}  // namespace

std::vector<std::string_view> segment_keys() {
    return {"segments", "pulse_ms", "polarity", "regulator", "lock"};
}

SegmentSettings read_segment_settings(const ProfileLayers& layers, int segments) {
    constexpr std::array<std::string_view, 2> polarities{"normal", "inverted"};
    SegmentSettings settings;
    settings.pulse = read_pulse(layers, settings.pulse);
    settings.inverted = layers.get(&TomlTable::choice, "polarity", polarities) == 1U;
    settings.regulator = layers.get(&TomlTable::flag, "regulator").value_or(settings.regulator);
    settings.lock = layers.get(&TomlTable::flag, "lock").value_or(settings.lock);
    for (const TomlTable& layer : layers.all()) {
        if (const auto table = layer.table("segments")) {
            for (const std::string& name : table->keys()) {
                settings.names[name] = read_numbers(*table, name, segments);
            }
        }
    }
    return settings;
}

}  // namespace epd
