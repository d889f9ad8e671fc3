// What the command tables allow a profile to send. Public drivers stray from them and their panels work, so
// these are warnings.

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "core/profile/profile_layers.hpp"

namespace epd {
namespace {

// Each of these says which limit the command's parameters break; empty if none.

std::string broken_booster_limit(const Chip& chip, ByteView data) {
    constexpr std::size_t phases = 3;
    constexpr std::array<std::uint8_t, 4> start_of_levels{0xAE, 0xC7, 0xC3, 0xC0};
    if (data.size() != chip.booster_size) {
        return fmt::format("{} bytes", chip.booster_size);
    }
    if (data.size() > start_of_levels.size()) {
        const bool printed = std::ranges::equal(data.first(start_of_levels.size()), start_of_levels) &&
                             (data.back() == 0x40 || data.back() == 0x80);
        return printed ? "" : "AE C7 C3 C0 and then 40 or 80";
    }
    const auto in_any_phase = [&](auto test) { return std::ranges::any_of(data.first(phases), test); };
    const bool has_durations = data.size() > phases;
    std::string limits;
    const auto add = [&](bool broken, std::string_view limit) {
        limits += broken ? fmt::format("{}{}", limits.empty() ? "" : ", and ", limit) : "";
    };
    add(in_any_phase([](std::uint8_t byte) { return (byte & 0x80) == 0; }),
        "bit 7 set in each of its first three bytes");
    add(has_durations && in_any_phase([](std::uint8_t byte) { return (byte & 0x0F) < 4; }),
        "an off time of 4 or more in bits 3 to 0 of its first three bytes");
    add(has_durations && (data.back() & 0xC0) != 0, "bits 7 and 6 clear in its last byte");
    return limits;
}

std::string broken_border_limit(const Chip& chip, std::uint8_t code) {
    if (chip.border_codes == BorderCodes::rows_with_bit_2) {
        return (code & 0x08) != 0 ? "bit 3 clear" : "";
    }
    return (code & 0x0C) != 0 ? "bits 3 and 2 clear" : "";
}

/// A count or a number of gate lines, low byte first.
int gate_number_in(ByteView data) {
    return data[0] | (data.size() > 1 ? data[1] << 8 : 0);
}

std::string broken_limit(const Chip& chip, Op op, ByteView data) {
    if (data.empty()) {
        return "";
    }
    if (op == Op::driver_output) {
        const int gates = gate_number_in(data) + 1;
        return gates < chip.fewest_gates || gates > chip.gates
                   ? fmt::format("{} to {} gates", chip.fewest_gates, chip.gates)
                   : "";
    }
    return op == Op::booster  ? broken_booster_limit(chip, data)
           : op == Op::border ? broken_border_limit(chip, data[0])
                              : "";
}

}  // namespace

void warn_of_command_limits(const InputFiles& files, const ProfileLayers& layers, const Panel& panel) {
    const Chip& chip = *panel.chip;
    const auto warn = [&](std::string_view key, const std::string& text) {
        files.warn(fmt::format("{}: {}", layers.at(key).place(key), text));
    };
    const auto check = [&](std::string_view key, Op op, ByteView data) {
        if (const std::string limit = broken_limit(chip, op, data); !limit.empty()) {
            warn(key, fmt::format("'{}' sends {}, and command 0x{:02X} of the {} needs {}", key,
                                  to_hex(data, " "), low_byte(op), chip.title, limit));
        }
    };
    if (panel.canvas.height < chip.fewest_gates) {
        warn("height",
             fmt::format("a height of {0} is under the {1} gates that command 0x01 of the {2} needs, "
                         "so {1} are scanned",
                         panel.canvas.height, chip.fewest_gates, chip.title));
    }
    check("booster", Op::booster, panel.booster);
    check("border", Op::border, panel.border ? Bytes{*panel.border} : Bytes{});
    for (const auto& [op, data] : panel.extra_init) {
        check("init", op, data);
        if (op == Op::gate_start && !data.empty() && gate_number_in(data) != panel.wiring.gate_offset) {
            warn("init", fmt::format("command 0x0F in 'init' starts the scan at gate {0}, and the picture is "
                                     "written from row {1}; write gate_offset = {0} in its place",
                                     gate_number_in(data), panel.wiring.gate_offset));
        }
    }
}

}  // namespace epd
