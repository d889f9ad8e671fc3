// Holding the waveform OTP against an image: by a dump, or on SSD1607 by the LUT that each temperature loads.

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "core/otp/read.hpp"
#include "core/sequences/ram.hpp"
#include "core/waveform/image.hpp"

namespace epd {
namespace {

/// Both sides of every bound, so that a wrong bit in a range shows wherever it changes what is selected.
/// Zero is the bound of a blank range.
std::set<Temperature> probe_temperatures(const std::vector<TemperatureRange>& ranges) {
    std::set<Temperature> probes{Temperature::lowest(), Temperature::highest(), {0}, {1}};
    for (const TemperatureRange& range : ranges) {
        for (const Temperature bound : {range.above, range.up_to}) {
            probes.insert({bound, std::min(Temperature{bound.sixteenths + 1}, Temperature::highest())});
        }
    }
    return probes;
}

ByteView lut_of(const Chip& chip, ByteView image, std::size_t set) {
    return set_of(chip, image, set).first(chip.waveform.lut_size);
}

/// Marks in `found` that `lut` was loaded where the image's set `expected` should have been.
void note_difference(const Chip& chip, ByteView image, std::size_t expected, ByteView lut, Bytes& found) {
    const WaveformLayout& layout = chip.waveform;
    const auto at = [&](std::size_t offset) { return found.begin() + static_cast<std::ptrdiff_t>(offset); };
    if (!is_subset(lut, lut_of(chip, image, expected))) {
        for (std::size_t other = 0; other < layout.sets; ++other) {
            if (is_subset(lut, lut_of(chip, image, other))) {
                // One of the image's own sets at the wrong temperature: it is the ranges that are not whole.
                std::fill(at(layout.ranges_offset()), found.end(), 0);
                return;
            }
        }
    }
    std::ranges::copy(lut, at(expected * layout.set_size));
}

Comparison compare_by_temperature(Link& link, ByteView image) {
    const Chip& chip = link.chip();
    const auto ranges = ranges_of(chip, image);
    Comparison comparison{.found = to_bytes(image)};
    std::set<std::size_t> reported;
    bool all_blank = true;
    for (const Temperature temperature : probe_temperatures(ranges)) {
        load_temperature(link, {Sensor::forced, temperature});
        const Bytes lut = ask_selected_lut(link)();
        all_blank = all_blank && is_blank(lut);
        const std::size_t set = select_set(chip, ranges, temperature).value_or(0);
        const auto [got, wanted] = std::ranges::mismatch(lut, lut_of(chip, image, set));
        if (got != lut.end()) {
            note_difference(chip, image, set, lut, comparison.found);
            if (reported.insert(set).second) {
                comparison.differences.push_back(
                    fmt::format("set {}, as loaded at {}: byte {} is {:02X}, expected {:02X}", set,
                                to_string(temperature), got - lut.begin(), *got, *wanted));
            }
        }
    }
    if (all_blank) {
        std::ranges::fill(comparison.found, 0);
    } else if (!comparison.differences.empty() && std::ranges::equal(comparison.found, image)) {
        // A set that the image never selects was loaded, so a range that should be blank is not.
        comparison.found.back() ^= 0xFFU;
    }
    return comparison;
}

}  // namespace

Later<Bytes> ask_selected_lut(Link& link) {
    const Bytes marker = test_pattern(link.chip().waveform.lut_size, 2);
    link.send(Op::write_lut, marker);
    activate(link, stage::clock_on | stage::load_lut, {"the loading of the LUT"});
    return [marker, asked = link.ask(Op::read_lut, marker.size())] {
        Bytes lut = asked();
        if (lut == marker) {
            throw Error(
                Outcome::station_error, "otp-not-loaded",
                "the chip did not load a LUT from OTP, so its waveform cannot be read back",
                "run 'epdflash doctor' on this module and on a known good one; nothing is burned that "
                "cannot be verified");
        }
        return lut;
    };
}

std::string summarise(const std::vector<std::string>& differences) {
    const auto shown = std::span(differences).first(std::min<std::size_t>(differences.size(), 4));
    return fmt::format("{}{}", fmt::join(shown, "; "), shown.size() < differences.size() ? "; and more" : "");
}

Comparison compare_waveform(Link& link, ByteView image) {
    if (!link.chip().has(Feature::waveform_dump)) {
        return compare_by_temperature(link, image);
    }
    enable_clock(link);
    Bytes found = dump_waveform(link, 0, image.size())();
    auto differences = describe_differences(link.chip(), found, image);
    return {std::move(found), std::move(differences)};
}

std::vector<std::string> not_compared(const Chip& chip, ByteView image) {
    if (chip.has(Feature::waveform_dump)) {
        return {};
    }
    const auto ranges = ranges_of(chip, image);
    std::set<std::size_t> selected;
    for (const Temperature temperature : probe_temperatures(ranges)) {
        selected.insert(select_set(chip, ranges, temperature).value_or(0));
    }
    std::vector<std::string> gaps{"the source voltage byte of each set, which cannot be read",
                                  "bits of a range that change no temperature's set"};
    for (std::size_t set = 0; set < chip.waveform.sets; ++set) {
        if (!selected.contains(set) && !is_blank(set_of(chip, image, set))) {
            gaps.push_back(fmt::format("set {}, which no temperature selects", set));
        }
        for (std::size_t earlier = 0; earlier < set && selected.contains(set); ++earlier) {
            if (selected.contains(earlier) &&
                std::ranges::equal(lut_of(chip, image, earlier), lut_of(chip, image, set))) {
                gaps.push_back(
                    fmt::format("the bound between sets {} and {}, whose LUTs are the same", earlier, set));
            }
        }
    }
    return gaps;
}

}  // namespace epd
