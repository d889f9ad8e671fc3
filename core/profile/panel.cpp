#include "core/profile/panel.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/profile/profile_layers.hpp"
#include "core/profile/shipped.hpp"
#include "core/text/values.hpp"

namespace epd {
namespace {

constexpr auto common_keys = std::to_array<std::string_view>(
    {"extends", "name", "description", "chip", "chips", "width", "first_width"});

void check_known_keys(const ProfileLayers& layers) {
    std::vector<std::string_view> known(common_keys.begin(), common_keys.end());
    for (const auto& more : {pixel_keys(), segment_keys()}) {
        known.insert(known.end(), more.begin(), more.end());
    }
    for (const TomlTable& layer : layers.all()) {
        layer.allow_only(known);
    }
}

const Chip& read_chip(const ProfileLayers& layers) {
    layers.all().front().require("chip");
    const Chip* chip = nullptr;
    for (const TomlTable& layer : layers.all()) {
        if (const auto name = layer.text("chip")) {
            const Chip* named = layer.located("chip", [&] { return &chip_named(trim(*name)); });
            if (chip != nullptr && chip != named) {
                throw layer.error("chip", fmt::format("the extended profile is for the {}", chip->title),
                                  fmt::format("remove this line, or extend \"{}\"", named->name));
            }
            chip = named;
        }
    }
    return *chip;
}

void refuse_foreign_keys(const ProfileLayers& layers, const Chip& chip) {
    const bool has_pixels = chip.has(Feature::pixels);
    for (const std::string_view key : has_pixels ? segment_keys() : pixel_keys()) {
        if (layers.has(key)) {
            throw layers.error(key,
                               fmt::format("the {} has no '{}': it drives {}", chip.title, key,
                                           has_pixels ? "pixels, not segments" : "segments, not pixels"),
                               "remove the line, or check the chip");
        }
    }
}

void read_size(const ProfileLayers& layers, Panel& panel) {
    const Chip& chip = *panel.chip;
    constexpr int any_size = 65535;
    panel.chips = layers.number("chips", 1, 2, 1);
    panel.source_offset = layers.number("source_offset", 0, chip.sources - 1, 0);
    if (panel.source_offset % 8 != 0) {
        throw layers.error("source_offset", "'source_offset' must be a multiple of 8",
                           "RAM is addressed in whole bytes");
    }

    const int room = chip.sources - panel.source_offset;
    const int first = layers.number("first_width", 1, room, room);
    panel.wiring.overlap = layers.number("overlap", 0, first - 1, 0);
    const int widest = panel.chips == 1 ? room : first + room - panel.wiring.overlap;
    const int tallest = std::max(chip.gates, 1);
    const int width = layers.number("width", 1, any_size, widest);
    const int height = layers.number("height", 1, any_size, tallest);
    if (panel.chips == 1 && layers.has("first_width")) {
        throw layers.error("first_width", "'first_width' is for a pair of chips",
                           "add chips = 2, or remove the line");
    }
    if (panel.chips == 2 && !chip.has(Feature::cascade)) {
        throw layers.error("chips", fmt::format("the datasheet of {} describes no cascade", chip.title),
                           "check the chip");
    }
    if (width > widest) {
        const bool turned = height <= widest && width <= tallest;
        throw layers.conflict("width", "source_offset",
                              fmt::format("a width of {} is more than the {} that {} {} can drive{}", width,
                                          widest, panel.chips == 1 ? "one" : "this pair of", chip.title,
                                          panel.source_offset == 0 ? "" : " after the source offset"),
                              turned
                                  ? "swap width and height: width runs along the sources; draw with --rotate"
                              : panel.chips == 1 ? "check the chip; a cascaded pair needs chips = 2"
                                                 : "check the chip and first_width");
    }
    if (height > tallest) {
        throw layers.error(
            "height",
            fmt::format("a height of {} is more than the {}'s {} gates", height, chip.title, tallest),
            "check the chip");
    }
    if (panel.chips == 2 && width <= first) {
        throw layers.conflict("width", "chips",
                              fmt::format("a width of {} leaves nothing for the second chip", width),
                              "give the width of the whole glass, and the first chip's share as first_width");
    }
    panel.canvas = {.width = width, .height = height};
    panel.first_width = std::min(first, width);
}

}  // namespace

Panel load_panel(InputFiles& files, std::string_view name_or_file, const Path& base) {
    const ProfileLayers layers(files, name_or_file, base);
    check_known_keys(layers);

    Panel panel;
    const TomlTable& own = layers.all().back();
    panel.name = own.text("name").value_or(own.origin().stem().string());
    panel.description = layers.get(&TomlTable::text, "description").value_or("");
    panel.chip = &read_chip(layers);
    refuse_foreign_keys(layers, *panel.chip);
    read_size(layers, panel);
    if (panel.chip->has(Feature::pixels)) {
        read_pixel_settings(files, layers, panel);
    } else {
        panel.segments = read_segment_settings(layers, panel.canvas.width);
    }
    return panel;
}

std::vector<std::string_view> shipped_panel_names() {
    return shipped_profiles().names();
}

}  // namespace epd
