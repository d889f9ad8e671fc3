#include "core/waveform/image.hpp"

#include <bit>
#include <set>

#include <fmt/format.h>

namespace epd {
namespace {

constexpr std::size_t bytes_named = 3;

std::size_t first_ranged_set(const Chip& chip) {
    return chip.waveform.sets - chip.waveform.ranges;
}

/// Empty where the `size` bytes at `start` are the same.
std::string describe_bytes(ByteView found, ByteView expected, std::size_t start, std::size_t size) {
    std::string text;
    std::size_t count = 0;
    for (std::size_t at = start; at < start + size; ++at) {
        if (found[at] != expected[at] && ++count <= bytes_named) {
            text += fmt::format("{}byte {} (offset {}) is {:02X}, expected {:02X}", count == 1 ? "" : "; ",
                                at - start, at, found[at], expected[at]);
        }
    }
    return count > bytes_named ? fmt::format("{}; and {} more", text, count - bytes_named) : text;
}

}  // namespace

std::string to_string(TemperatureRange range) {
    return fmt::format("above {} up to {}", to_string(range.above), to_string(range.up_to));
}

std::vector<std::size_t> sets_in(SetBits sets) {
    std::vector<std::size_t> numbers;
    for (; sets != 0; sets &= sets - 1) {
        numbers.push_back(static_cast<std::size_t>(std::countr_zero(sets)));
    }
    return numbers;
}

std::string name_sets(SetBits sets) {
    return fmt::format("{} {}", std::has_single_bit(sets) ? "set" : "sets", fmt::join(sets_in(sets), ", "));
}

// SSD1680 rev 0.14, section 6.11. SSD1675A's figure 6-7 misprints the first byte as the upper limit.
Bytes encode_range(const Chip& chip, TemperatureRange range) {
    if (chip.has_whole_degrees()) {
        return {low_byte(range.above.code() >> 4U), low_byte(range.up_to.code() >> 4U)};
    }
    const unsigned both = range.above.code() | (range.up_to.code() << 12U);
    return {low_byte(both), low_byte(both >> 8U), low_byte(both >> 16U)};
}

std::vector<TemperatureRange> decode_ranges(const Chip& chip, ByteView table) {
    const std::size_t size = chip.waveform.range_size;
    std::vector<TemperatureRange> ranges;
    for (; table.size() >= size; table = table.subspan(size)) {
        const unsigned both =
            chip.has_whole_degrees()
                ? (unsigned{table[0]} << 4U) | (unsigned{table[1]} << 16U)
                : unsigned{table[0]} | (unsigned{table[1]} << 8U) | (unsigned{table[2]} << 16U);
        ranges.push_back({Temperature::from_code(both), Temperature::from_code(both >> 12U)});
    }
    return ranges;
}

std::vector<TemperatureRange> ranges_of(const Chip& chip, ByteView image) {
    return decode_ranges(
        chip, image.subspan(chip.waveform.ranges_offset(), chip.waveform.ranges * chip.waveform.range_size));
}

ByteView set_of(const Chip& chip, ByteView image, std::size_t index) {
    return image.subspan(index * chip.waveform.set_size, chip.waveform.set_size);
}

std::optional<std::size_t> range_offset(const Chip& chip, std::size_t set) {
    if (set < first_ranged_set(chip)) {
        return std::nullopt;
    }
    return chip.waveform.ranges_offset() + (set - first_ranged_set(chip)) * chip.waveform.range_size;
}

std::optional<TemperatureRange> range_of(const Chip& chip, ByteView image, std::size_t set) {
    const auto offset = range_offset(chip, set);
    return offset
               ? std::optional{decode_ranges(chip, image.subspan(*offset, chip.waveform.range_size)).front()}
               : std::nullopt;
}

std::vector<std::size_t> sets_in_use(const Chip& chip, ByteView image) {
    return sets_in(bits_in_use(chip, image));
}

SetBits bits_in_use(const Chip& chip, ByteView image) {
    SetBits sets = 0;
    for (std::size_t set = 0; set < chip.waveform.sets; ++set) {
        const TemperatureRange blank;
        if (!is_blank(set_of(chip, image, set)) || range_of(chip, image, set).value_or(blank) != blank) {
            sets |= bit_of_set(set);
        }
    }
    return sets;
}

std::optional<std::size_t> select_set(const Chip& chip, const std::vector<TemperatureRange>& ranges,
                                      Temperature temperature, SetBits candidates) {
    for (std::size_t i = ranges.size(); i-- > 0;) {
        const std::size_t set = i + first_ranged_set(chip);
        if (ranges[i].contains(temperature) && (candidates & bit_of_set(set)) != 0) {
            return set;
        }
    }
    return chip.waveform.has_default_set() ? std::optional<std::size_t>{0} : std::nullopt;
}

std::vector<CoverageSpan> coverage_of(const Chip& chip, ByteView image, SetBits candidates) {
    const std::vector<TemperatureRange> ranges = ranges_of(chip, image);
    std::set<Temperature> limits{chip.hottest()};
    for (const TemperatureRange& range : ranges) {
        limits.insert({range.above, range.up_to});
    }
    limits.erase(Temperature::lowest());

    std::vector<CoverageSpan> spans;
    Temperature above = Temperature::lowest();
    for (const Temperature up_to : limits) {
        const auto set = select_set(chip, ranges, up_to, candidates);
        if (spans.empty() || spans.back().set != set) {
            spans.push_back({{above, up_to}, set});
        }
        spans.back().range.up_to = up_to;
        above = up_to;
    }
    return spans;
}

std::vector<std::string> describe_differences(const Chip& chip, ByteView found, ByteView expected) {
    const WaveformLayout& layout = chip.waveform;
    if (found.size() != expected.size()) {
        return {fmt::format("{} bytes, expected {}", found.size(), expected.size())};
    }
    std::vector<std::string> lines;
    const auto compare = [&](std::string_view part, std::size_t set, std::size_t start, std::size_t size) {
        const std::string text =
            start + size > found.size() ? "" : describe_bytes(found, expected, start, size);
        if (!text.empty()) {
            lines.push_back(fmt::format("{} {}: {}", part, set, text));
        }
    };
    for (std::size_t set = 0; set < layout.sets; ++set) {
        compare("set", set, set * layout.set_size, layout.set_size);
    }
    for (std::size_t set = first_ranged_set(chip); set < layout.sets; ++set) {
        compare("range", set, *range_offset(chip, set), chip.waveform.range_size);
    }
    return lines;
}

}  // namespace epd
