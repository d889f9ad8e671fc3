#include "core/otp/compare.hpp"

#include <algorithm>
#include <array>
#include <set>

#include <fmt/format.h>

#include "core/waveform/image.hpp"
#include "core/waveform/set_vcom.hpp"

namespace epd {
namespace {

/// An image's sets as probes would show them.
class ShownSets {
public:
    ShownSets(const Chip& chip, const WaveformReading& reading, ByteView image)
        : chip_(chip), mask_(reading.mask), image_(image), ranges_(ranges_of(chip, image)) {}

    [[nodiscard]] std::optional<std::size_t> selected_by(const SetProbe& probe) const {
        return select_set(chip_, ranges_, probe.temperature, probe.candidates);
    }

    [[nodiscard]] Bytes operator[](std::optional<std::size_t> index) const {
        Bytes shown(mask_.size());
        if (index && !is_blank(set_of(chip_, image_, *index).first(chip_.waveform.lut_size))) {
            std::ranges::transform(set_of(chip_, image_, *index), mask_, shown.begin(), std::bit_and{});
        }
        return shown;
    }

    /// Marks in `found` that `loaded` came where the image's set `expected` should have.
    void mark(std::size_t expected, ByteView loaded, Bytes& found) const {
        const WaveformLayout& layout = chip_.waveform;
        if (!is_subset(loaded, (*this)[expected])) {
            for (std::size_t other = 0; other < layout.sets; ++other) {
                if (is_subset(loaded, (*this)[other])) {
                    // One of the image's own sets at the wrong temperature: it is the ranges that are not
                    // whole.
                    std::ranges::fill(std::span(found).subspan(layout.ranges_offset()), 0);
                    return;
                }
            }
        }
        for (std::size_t i = 0; i < loaded.size(); ++i) {
            if (mask_[i] != 0) {
                found[expected * layout.set_size + i] = loaded[i];
            }
        }
    }

private:
    const Chip& chip_;
    ByteView mask_;
    ByteView image_;
    std::vector<TemperatureRange> ranges_;
};

Comparison compare_sets(const Chip& chip, const WaveformReading& reading, ByteView image) {
    const ShownSets sets(chip, reading, image);
    Comparison comparison{.found = to_bytes(image)};
    std::set<std::optional<std::size_t>> reported;
    bool foreign = false;
    for (const SetProbe& probe : reading.probes) {
        const auto index = sets.selected_by(probe);
        const Bytes expected = sets[index];
        const auto [got, wanted] = std::ranges::mismatch(probe.set, expected);
        if (got == probe.set.end()) {
            continue;
        }
        if (index) {
            sets.mark(*index, probe.set, comparison.found);
        }
        foreign = foreign || !index;
        if (const std::string when = to_string(probe.temperature); reported.insert(index).second) {
            comparison.differences.push_back(
                index ? fmt::format("set {}, as loaded at {}: byte {} is {:02X}, expected {:02X}", *index,
                                    when, got - probe.set.begin(), *got, *wanted)
                      : fmt::format("a set is loaded at {}, where the image has none", when));
        }
    }
    if (reading.blank()) {
        std::ranges::fill(comparison.found, 0);
    } else if (foreign || (!comparison.differences.empty() && std::ranges::equal(comparison.found, image))) {
        // A set that the image never selects was loaded, so a range that should be blank is not.
        comparison.found.back() ^= 0xFFU;
    }
    return comparison;
}

/// One set of the bank, and the VCOM that the OTP has for it.
std::optional<std::pair<std::size_t, std::uint8_t>> some_vcom(const Chip& chip,
                                                              const WaveformReading& reading, ByteView bank,
                                                              const DisplayModes& modes) {
    if (!reading.dump.empty()) {
        const std::size_t set = room_set(chip, bank, modes);
        return std::pair{set, vcom_of(chip, reading.dump, set)};
    }
    const ShownSets sets(chip, reading, bank);
    for (const SetProbe& probe : reading.probes) {
        if (const auto set = sets.selected_by(probe); set && !is_blank(probe.set)) {
            return std::pair{*set, vcom_of(chip, probe.set, 0)};
        }
    }
    return std::nullopt;
}

}  // namespace

std::string_view to_string(Method method) {
    constexpr std::array<std::string_view, 4> names{"dump", "sets", "crc", "none"};
    return names.at(static_cast<std::size_t>(method));
}

bool WaveformReading::blank() const {
    return is_blank(dump) && std::ranges::all_of(probes, is_blank, &SetProbe::set);
}

std::vector<SetProbe> probes_for(const Chip& chip, ByteView image, std::uint64_t mode_2_sets) {
    const int step = chip.has_whole_degrees() ? 16 : 1;
    // Zero is the bound of a blank range.
    std::set<Temperature> temperatures{Temperature::lowest(), chip.hottest(), {0}, {step}, room_temperature};
    for (const TemperatureRange& range :
         image.empty() ? std::vector<TemperatureRange>{} : ranges_of(chip, image)) {
        for (const Temperature bound : {range.above, range.up_to}) {
            temperatures.insert({bound, std::min(Temperature{bound.sixteenths + step}, chip.hottest())});
        }
    }
    std::vector<SetProbe> probes;
    for (const Temperature temperature : temperatures) {
        probes.push_back({temperature, DisplayMode::full, ~mode_2_sets});
        if (mode_2_sets != 0) {
            probes.push_back({temperature, DisplayMode::partial, mode_2_sets});
        }
    }
    return probes;
}

bool shows_any_set(const Chip& chip, const WaveformReading& reading, ByteView image) {
    const ShownSets sets(chip, reading, image);
    return std::ranges::any_of(
        reading.probes, [&](const SetProbe& probe) { return !is_blank(sets[sets.selected_by(probe)]); });
}

Comparison compare_waveform(const Chip& chip, const WaveformReading& reading, ByteView image) {
    if (reading.dump.empty()) {
        return compare_sets(chip, reading, image);
    }
    return {reading.dump, describe_differences(chip, reading.dump, image)};
}

std::optional<Bytes> bank_with_any_vcom(const Chip& chip, const WaveformReading& reading, ByteView bank,
                                        const DisplayModes& modes) {
    const auto holds = [&](ByteView image) {
        return compare_waveform(chip, reading, image).differences.empty();
    };
    if (holds(bank)) {
        return to_bytes(bank);
    }
    const auto shown = vcom_offset(chip) ? some_vcom(chip, reading, bank, modes) : std::nullopt;
    auto image = shown ? with_vcom(chip, bank, modes, shown->first, shown->second) : std::nullopt;
    return image && holds(*image) ? std::move(image) : std::nullopt;
}

std::vector<std::string> not_compared(const Chip& chip, const WaveformReading& reading, ByteView image) {
    if (!reading.dump.empty()) {
        return {};
    }
    const ShownSets sets(chip, reading, image);
    std::set<std::optional<std::size_t>> selected;
    for (const SetProbe& probe : reading.probes) {
        selected.insert(sets.selected_by(probe));
    }
    std::vector<std::string> gaps;
    if (std::ranges::count(reading.mask, 0) > 0) {
        gaps.emplace_back(chip.waveform.fields.size() == 1
                              ? "the source voltage byte of each set, which cannot be read"
                              : "the gate and source voltages and the other settings after each LUT, which "
                                "cannot be read");
    }
    gaps.emplace_back("bits of a range that change no temperature's set");
    for (std::size_t set = 0; set < chip.waveform.sets; ++set) {
        if (!selected.contains(set) && !is_blank(set_of(chip, image, set))) {
            gaps.push_back(fmt::format("set {}, which no temperature selects", set));
        }
        for (std::size_t earlier = 0; earlier < set && selected.contains(set); ++earlier) {
            if (selected.contains(earlier) && sets[earlier] == sets[set]) {
                gaps.push_back(
                    fmt::format("the bound between sets {} and {}, whose LUTs are the same", earlier, set));
            }
        }
    }
    return gaps;
}

std::string summarise(const std::vector<std::string>& differences) {
    const auto shown = std::span(differences).first(std::min<std::size_t>(differences.size(), 4));
    return fmt::format("{}{}", fmt::join(shown, "; "), shown.size() < differences.size() ? "; and more" : "");
}

}  // namespace epd
