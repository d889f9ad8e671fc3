#include "core/chips/chip.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "core/base/ascii.hpp"
#include "core/base/error.hpp"
#include "core/text/names.hpp"

namespace epd {
namespace {

// In the order of Feature.
constexpr auto feature_names = std::to_array<std::string_view>({
    "pictures",
    "segments",
    "partial update",
    "pattern fill",
    "cascade",
    "status",
    "temperature",
    "sleep",
    "VCI and HV detection",
    "VCOM sensing",
    "VCOM burn",
    "waveform burn",
    "waveform check",
    "waveform dump",
    "CRC",
    "user ID",
    "waveform version",
    "display-mode bits",
    "initial code",
});
static_assert(feature_names.size() == static_cast<std::size_t>(Feature::init_code) + 1);

}  // namespace

Evidence Chip::evidence(Feature feature) const {
    const auto found = std::ranges::find(features, feature, &Support::feature);
    return found == features.end() ? Evidence::none : found->evidence;
}

bool Chip::speaks(BusKind bus) const {
    return std::ranges::find(buses, bus) != buses.end();
}

bool Chip::burns(Op op) const {
    const Op plain{low_byte(low_byte(op) & ~second_chip_offset)};
    return plain == Op::burn_init_code || plain == Op::burn_vcom || plain == Op::burn_waveform ||
           plain == Op::burn_options ||
           (has_more_burns && (plain == Op::burn_password || plain == Op::burn_automated));
}

Temperature Chip::held(Temperature temperature) const {
    return has_whole_degrees() ? Temperature::from_code(temperature.code() & 0xFF0U) : temperature;
}

std::size_t WaveformLayout::used_set_size() const {
    std::size_t size = lut_size;
    for (const SetField& field : fields) {
        size += field.size;
    }
    return size;
}

std::vector<const Chip*> chips_on(BusKind bus, Voice voice) {
    std::vector<const Chip*> chips;
    for (const Chip& chip : all_chips()) {
        if (chip.speaks(bus) && chip.readable_over(bus) == (voice == Voice::readable)) {
            chips.push_back(&chip);
        }
    }
    return chips;
}

std::vector<const Chip*> siblings_of(const Chip& chip) {
    std::vector<const Chip*> siblings;
    for (const Chip& other : all_chips()) {
        if (other.name != chip.name && other.sources == chip.sources && other.gates == chip.gates) {
            siblings.push_back(&other);
        }
    }
    return siblings;
}

std::string titles_of(std::span<const Chip* const> chips) {
    std::vector<std::string_view> titles(chips.size());
    std::ranges::transform(chips, titles.begin(), &Chip::title);
    return fmt::format("{}", fmt::join(titles, " or "));
}

std::string hint_for_other_name(std::string_view name) {
    const auto chips = all_chips();
    const auto found = std::ranges::find(chips, to_lower(name), &Chip::other_name);
    return name.empty() || found == chips.end()
               ? ""
               : fmt::format("try '{}': public drivers use both names for the {}", found->name, found->title);
}

const Chip& chip_named(std::string_view name) {
    // No datasheet says that the two are one part, so the choice stays the user's.
    if (const std::string hint = hint_for_other_name(name); !hint.empty()) {
        throw invalid(fmt::format("unknown chip '{}'", name), hint);
    }
    std::vector<std::string_view> names;
    for (const Chip& chip : all_chips()) {
        names.push_back(chip.name);
    }
    return all_chips()[choose("chip", name, names, Naming::parts)];
}

std::span<const Feature> all_features() {
    static constexpr auto features = [] {
        std::array<Feature, feature_names.size()> all{};
        for (std::size_t i = 0; i < all.size(); ++i) {
            all.at(i) = static_cast<Feature>(i);
        }
        return all;
    }();
    return features;
}

std::string_view to_string(Feature feature) {
    return feature_names.at(static_cast<std::size_t>(feature));
}

std::string_view to_string(Evidence evidence) {
    constexpr std::array<std::string_view, 4> names{"none", "datasheet", "field", "derived"};
    return names.at(static_cast<std::size_t>(evidence));
}

}  // namespace epd
