#include "core/operations/ram_test.hpp"

#include <algorithm>
#include <bit>

#include <fmt/format.h>

#include "core/otp/unit.hpp"
#include "core/sequences/march.hpp"
#include "core/sequences/probes.hpp"

namespace epd {
namespace {

constexpr std::size_t most_cells_listed = 64;
constexpr std::size_t most_cells_named = 8;

std::int64_t cells_in(const RamFaults& faults) {
    std::int64_t count = 0;
    for (const auto& [place, bits] : faults) {
        count += std::popcount(bits);
    }
    return count;
}

/// The usual check of the link goes through cells that may be the bad ones, so only silence counts.
void require_module(Link& link) {
    try {
        check_link(link);
    } catch (const Error& error) {
        if (const auto other = link.chip_state().refusal_for_size()) {
            throw Error(*other);
        }
        if (error.cause() != Cause::unreliable_link) {
            throw;
        }
    }
}

/// Noise on the wires spoils other cells each time.
RamFaults lasting_faults(Link& link) {
    const RamFaults first = march(link);
    if (first.empty()) {
        return {};
    }
    RamFaults both = march(link);
    for (auto& [place, bits] : both) {
        bits &= first.contains(place) ? first.at(place) : std::uint8_t{0};
    }
    require_module(link);
    if (2 * cells_in(both) < cells_in(first)) {
        throw unreliable_link("two tests of the RAM found different cells");
    }
    return both;
}

void list_cells(const RamFaults& faults, std::string_view chip, std::vector<std::string>& cells) {
    for (const auto& [place, bits] : faults) {
        for (int bit = 0; bit < 8 && cells.size() < most_cells_listed; ++bit) {
            if ((bits & 0x80 >> bit) != 0) {
                cells.push_back(fmt::format("{}plane {} x={} y={}", chip,
                                            place.plane == Plane::red ? "0x26" : "0x24",
                                            8 * place.column + bit, place.row));
            }
        }
    }
}

void test_ram(Unit& unit) {
    Link& link = unit.link();
    const Chip& chip = unit.chip();
    reset(link);
    require_module(link);
    // The profile's own chip fails the probes too, if the rows that they use are bad.
    if (const Identity identity = link.chip_state().identify(Depth::whole)();
        !identity.mismatch.empty() && std::ranges::count(identity.candidates, &chip) == 0) {
        unit.otp.refuse_chip(identity.mismatch);
    }
    std::vector<std::string> cells;
    std::int64_t bad = 0;
    std::int64_t tested = 0;
    for (const Target target : link.each_readable_chip()) {
        link.address(target);
        const RamFaults faults = lasting_faults(link);
        list_cells(faults, target == Target::second ? "second chip, " : "", cells);
        bad += cells_in(faults);
        tested += std::int64_t{chip.sources} * chip.gates * (chip.has_red_ram ? 2 : 1);
    }
    link.address(link.everyone());
    if (link.each_readable_chip().size() < link.each_chip().size()) {
        unit.recorder.warn(
            "the second chip shares the chip select and cannot be read, so its RAM was not tested");
    }
    const auto named = std::span(cells).first(std::min(cells.size(), most_cells_named));
    unit.recorder.note({"cells_tested", tested, "Cells tested", std::to_string(tested)});
    unit.recorder.note({"bad_cells", bad, "Bad cells", std::to_string(bad)});
    unit.recorder.note(
        {"cells", cells, cells.empty() ? "" : "Where",
         fmt::format("{}{}", fmt::join(named, "\n"), std::ssize(named) < bad ? "\nand more" : "")});
    if (bad > 0) {
        throw Error(
            Outcome::fail, Cause::ram_faulty,
            fmt::format("the RAM has {} bad {}, the first at {}", bad, bad == 1 ? "cell" : "cells",
                        cells.front()),
            "reject the unit; if whole rows fail on good ones too, check the chip with 'epdflash identify'");
    }
}

}  // namespace

Operation ram_test(const Setup& setup) {
    setup.require(Feature::pixels);
    setup.require_readback("the RAM test");
    return {.run = test_ram};
}

}  // namespace epd
