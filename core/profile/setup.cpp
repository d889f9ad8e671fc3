#include "core/profile/setup.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "core/base/error.hpp"

namespace epd {
namespace {

Hertz checked_clock(std::string_view key, Hertz clock, Hertz limit, const Chip& chip) {
    if (clock > limit) {
        throw invalid(fmt::format("the fixture's {} is {}, and the timing of {} allows at most {}", key,
                                  to_string(clock), chip.title, to_string(limit)),
                      fmt::format("set {} = {} or less, or leave it out", key, limit.value));
    }
    return clock;
}

BusSettings settings_for(const Chip& chip, const Fixture& fixture) {
    const auto natural =
        std::ranges::find_if(chip.buses, [&](BusKind bus) { return chip.readable_over(bus); });
    const BusKind kind = fixture.bus_given ? fixture.bus : *natural;
    if (!chip.speaks(kind)) {
        std::vector<std::string_view> buses;
        for (const BusKind bus : chip.buses) {
            buses.push_back(to_string(bus));
        }
        throw unsupported(fmt::format("{} has no {} bus, which fixture '{}' is wired for", chip.title,
                                      to_string(kind), fixture.name),
                          fmt::format("use a fixture with bus = {}", fmt::join(buses, " or ")));
    }
    const Hertz write = fixture.write_clock.value_or(chip.write_clock);
    const Hertz read = fixture.read_clock.value_or(std::min(write, chip.max_read_clock));
    return {.kind = kind,
            .write_clock = checked_clock("clock_hz", write, chip.max_write_clock, chip),
            .read_clock = checked_clock("read_clock_hz", read, chip.max_read_clock, chip)};
}

}  // namespace

Setup::Setup(Panel panel, Fixture fixture)
    : panel_(std::move(panel)), fixture_(std::move(fixture)), bus_(settings_for(chip(), fixture_)) {
    if (chip().has(Feature::segments) && fixture_.has_short_reset()) {
        throw invalid(
            fmt::format("the fixture's reset_ms is {}, and {} needs {}", fixture_.reset_pulse.count(),
                        chip().title, Fixture::usual_reset_pulse.count()),
            "leave reset_ms out");
    }
    if (panel_.chips > 1 && chip().has(Feature::pixels) && !panel_.wiring.pair_by_opcode &&
        !fixture_.simulated() && !fixture_.pins.cs2) {
        throw unsupported(fmt::format("panel '{}' has two chips, and fixture '{}' has one chip select",
                                      panel_.name, fixture_.name),
                          "wire the second chip's CS# to a free pin, and name it as cs2 under [pins]");
    }
}

void Setup::require(Feature feature) const {
    if (chip().has(feature)) {
        return;
    }
    if (const auto held = std::ranges::find(chip().withheld, feature, &Withheld::feature);
        held != chip().withheld.end()) {
        throw unsupported(
            fmt::format("a {} is not supported on {}: {}", to_string(feature), chip().title, held->reason),
            "the other burns work; read-lut reads the module's own sets, and draw --lut tries a waveform");
    }
    std::vector<std::string_view> others;
    for (const Chip& other : all_chips()) {
        if (other.has(feature)) {
            others.push_back(other.title);
        }
    }
    std::vector<std::string_view> instead;
    for (const Support& support : chip().features) {
        instead.push_back(to_string(support.feature));
    }
    throw unsupported(fmt::format("{} has no {}", chip().title, to_string(feature)),
                      fmt::format("that works on {}; {} offers {}", fmt::join(others, ", "), chip().title,
                                  fmt::join(instead, ", ")));
}

void Setup::require_readback(std::string_view what) const {
    if (!chip().readable_over(bus_.kind)) {
        throw unsupported(
            fmt::format("{} needs to read from the chip, and {} cannot be read over SPI", what, chip().title),
            "use the 8080 or 6800 bus, as fixture ft232h-8080 does");
    }
    if (!fixture_.readback) {
        throw unsupported(
            fmt::format("{} needs to read from the chip, and fixture '{}' has readback = false", what,
                        fixture_.name),
            "wire the data line back to the adapter and remove that key; init and draw work as it is");
    }
}

void Setup::require_vpp() const {
    if (!has_busy() || !has_reset()) {
        throw unsupported(
            fmt::format(
                "fixture '{}' has no {} wire, and a burn needs BUSY to see its end and RES# to verify it",
                fixture_.name, has_busy() ? "reset" : "busy"),
            "wire both, and name them as busy and reset under [pins]; init and draw work as it is");
    }
    if (fixture_.vpp == VppMode::none) {
        throw unsupported(
            fmt::format("fixture '{}' has no programming voltage (vpp = \"none\")", fixture_.name),
            "use a fixture with vpp = \"switched\", \"command\" or \"manual\"");
    }
    if (fixture_.vpp == VppMode::internal && panel_.before_burn.empty()) {
        throw unsupported(
            fmt::format("vpp = \"internal\" needs a vendor sequence that no datasheet prints, and panel '{}' "
                        "has none",
                        panel_.name),
            "put the vendor's commands in the profile as before_burn and after_burn, or supply 7.5 V to VPP");
    }
}

}  // namespace epd
