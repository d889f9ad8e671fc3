#pragma once

#include <algorithm>
#include <array>

#include "core/chips/chip.hpp"

// What the chips' tables share. Each chip has a header of its name, and a later one is written as it differs
// from the one that it follows. docs/chips.md says where the datasheets are silent or wrong.

namespace epd::tables {

using enum Evidence;
using enum Feature;

inline constexpr std::array spi_buses{BusKind::spi4, BusKind::spi3};

// Data must be held 40 ns after the rising edge, so a symmetric clock is legal only to 12.5 MHz although
// the datasheets allow 20 MHz (SSD1680 rev 0.14, section 12.1).
inline constexpr Hertz spi_clock{10'000'000};
inline constexpr Hertz spi_write_limit{12'500'000};
inline constexpr Hertz spi_read_limit{2'500'000};

inline constexpr VcomScale vcom_25mv{.step{-25}, .lowest{-3000}, .highest{-200}};

template <Feature... lacked, std::size_t size>
consteval auto without(const std::array<Support, size>& features) {
    std::array<Support, size - sizeof...(lacked)> rest{};
    std::ranges::copy_if(features, rest.begin(),
                         [](Support each) { return ((each.feature != lacked) && ...); });
    return rest;
}

template <std::size_t size>
consteval auto with(std::array<Support, size> features, Support changed) {
    *std::ranges::find(features, changed.feature, &Support::feature) = changed;
    return features;
}

/// It claims nothing of its model's but the facts.
constexpr Chip like(Chip model, std::string_view name, std::string_view title, std::string_view revision,
                    std::span<const Support> features) {
    model.name = name;
    model.title = title;
    model.revision = revision;
    model.other_name = {};
    model.features = features;
    model.withheld = {};
    model.claims_its_lengths = false;
    return model;
}

}  // namespace epd::tables
