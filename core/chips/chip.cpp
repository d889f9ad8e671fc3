#include "core/chips/chip.hpp"

#include <algorithm>
#include <string>
#include <vector>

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

const Chip& chip_named(std::string_view name) {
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
