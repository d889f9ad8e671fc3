#include "core/waveform/voltages.hpp"

#include <algorithm>
#include <bit>
#include <map>

#include <fmt/core.h>

#include "core/base/error.hpp"

namespace epd {
namespace {

/// The rows of `run` from `first` on.
VoltageRun starting_at(VoltageRun run, Millivolts first) {
    run.first_code += (first.value - run.first.value) / run.step.value * run.code_step;
    run.first = first;
    return run;
}

// Table 7-1 of each datasheet has a part of these.
constexpr VoltageRun vgh_run{0x03, 0x17, 1, {10'000}, {500}};
constexpr VoltageRun vgh_at_reset{0x00, 0x00, 1, {20'000}, {0}};
constexpr VoltageRun vsh_fine{0x8E, 0xCE, 1, {2'400}, {100}};
constexpr VoltageRun vsh_coarse{0x21, 0x4B, 1, {8'600}, {200}};
// SSD1675A's table goes on to -18 V, but its heading ends at -17 V as the siblings' do.
constexpr VoltageRun vsl_run{0x0A, 0x3A, 2, {-5'000}, {-500}};

std::vector<Rail> three_level_rails(const VoltageRanges& ranges) {
    std::vector vgh{starting_at(vgh_run, ranges.least_vgh)};
    if (ranges.lists_vgh_00) {
        vgh.push_back(vgh_at_reset);
    }
    const VoltageRun coarse = starting_at(vsh_coarse, ranges.least_coarse_vsh);
    VoltageRun fine = vsh_fine;
    fine.last_code = std::min(fine.last_code, starting_at(vsh_fine, coarse.first).first_code);
    return {
        {"vgh", "VGH", Op::gate_voltage, 0, 0xFF, vgh},
        {"vsh1", "VSH1", Op::source_voltage, 0, 0xFF,
         ranges.has_fine_vsh1 ? std::vector{fine, coarse} : std::vector{coarse}},
        {"vsh2", "VSH2", Op::source_voltage, 1, 0xFF, {fine, coarse}},
        {"vsl", "VSL", Op::source_voltage, 2, 0xFF, {starting_at(vsl_run, ranges.least_vsl)}},
    };
}

// SSD1607 rev 0.20, table 8-1. VSL is always VSH negated.
std::vector<Rail> two_level_rails() {
    return {
        {"vgh", "VGH", Op::gate_voltage, 0, 0xF0, {{0x0, 0xE, 1, {15'000}, {500}}}},
        {"vgl", "VGL", Op::gate_voltage, 0, 0x0F, {{0x0, 0xA, 1, {-15'000}, {-500}}}},
        {"vsh", "VSH", Op::source_voltage, 0, 0x0F, {{0x0, 0xE, 1, {10'000}, {500}}}},
    };
}

Millivolts volts_in(const VoltageRun& run, int code) {
    return {run.first.value + (code - run.first_code) / run.code_step * run.step.value};
}

}  // namespace

std::uint8_t Rail::code_in(ByteView parameters) const {
    return low_byte((parameters[byte] & mask) >> std::countr_zero(mask));
}

void Rail::store(std::uint8_t code, Bytes& parameters) const {
    parameters.at(byte) = low_byte((parameters.at(byte) & ~mask) | (code << std::countr_zero(mask)));
}

std::uint8_t Rail::highest_code() const {
    return low_byte(mask >> std::countr_zero(mask));
}

std::optional<Millivolts> Rail::volts(std::uint8_t code) const {
    for (const VoltageRun& run : runs) {
        if (code >= run.first_code && code <= run.last_code && (code - run.first_code) % run.code_step == 0) {
            return volts_in(run, code);
        }
    }
    return std::nullopt;
}

std::uint8_t Rail::code(Millivolts wanted) const {
    std::map<Millivolts, std::uint8_t> table;
    for (const VoltageRun& run : runs) {
        for (int row = run.first_code; row <= run.last_code; row += run.code_step) {
            table.emplace(volts_in(run, row), low_byte(row));
        }
    }
    const auto above = table.lower_bound(wanted);
    if (above != table.end() && above->first == wanted) {
        return above->second;
    }
    if (above == table.begin() || above == table.end()) {
        const Millivolts negated{-wanted.value};
        throw invalid(fmt::format("{} {} is out of range", title, to_string(wanted)),
                      table.contains(negated) ? fmt::format("did you mean {}?", to_string(negated))
                                              : fmt::format("give {} to {}", to_string(table.begin()->first),
                                                            to_string(table.rbegin()->first)));
    }
    throw invalid(fmt::format("{} {} is between two steps", title, to_string(wanted)),
                  fmt::format("give {} or {}", to_string(std::prev(above)->first), to_string(above->first)));
}

std::string Rail::describe(std::uint8_t code) const {
    const auto listed = volts(code);
    return listed ? to_string(*listed) : fmt::format("code 0x{:02X}", code);
}

Rail vcom_rail(const Chip& chip) {
    const VcomScale& scale = chip.vcom;
    Rail rail{"vcom", "VCOM", Op::write_vcom, 0, 0xFF, {}};
    if (scale.step.value == 0) {
        throw unsupported(fmt::format("{} has no VCOM setting", chip.title), "leave VCOM out");
    }
    rail.runs.push_back({scale.highest.value / scale.step.value, scale.lowest.value / scale.step.value, 1,
                         scale.highest, scale.step});
    return rail;
}

std::vector<Rail> rails_of(const Chip& chip) {
    if (chip.waveform.format == LutFormat::none) {
        return {};
    }
    std::vector<Rail> rails = chip.voltages.two_levels ? two_level_rails() : three_level_rails(chip.voltages);
    rails.push_back(vcom_rail(chip));
    return rails;
}

}  // namespace epd
