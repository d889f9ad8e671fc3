#include "core/waveform/drive.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "core/base/ascii.hpp"
#include "core/text/toml.hpp"
#include "core/text/values.hpp"
#include "core/waveform/frame_rate.hpp"
#include "core/waveform/lut.hpp"
#include "core/waveform/voltages.hpp"

namespace epd {
namespace {

constexpr std::string_view rate_key = "frame_rate_hz";

/// A register that is given as a plain number.
struct Counter {
    std::string_view key;
    Op op;
    int max;
};

constexpr std::array<Counter, 3> counters{{
    {"dummy_lines", Op::dummy_lines, max_dummy_lines},
    {"line_width", Op::line_width, max_line_width},
    {"end_option", Op::end_option, 0xFF},
}};

std::vector<std::string_view> keys_of(const Chip& chip) {
    std::vector<std::string_view> keys;
    for (const Rail& rail : rails_of(chip)) {
        keys.push_back(rail.key);
    }
    if (has_frame_timing(chip)) {
        keys.push_back(rate_key);
    }
    const DriveRegisters defaults = default_drive_registers(chip);
    for (const Counter& counter : counters) {
        if (defaults.contains(counter.op)) {
            keys.push_back(counter.key);
        }
    }
    return keys;
}

std::string place_of_rates(const Chip& chip) {
    std::size_t at = 0;
    for (const SetPart& part : parts_of_set(chip)) {
        if (part.label.starts_with("frame rate")) {
            return part.size == 1 ? fmt::format("byte {}", at)
                                  : fmt::format("bytes {} to {}", at, at + part.size - 1);
        }
        at += part.size;
    }
    return "the bytes";
}

void refuse_foreign_keys(const TomlTable& table, const Chip& chip) {
    const std::vector<std::string_view> known = keys_of(chip);
    for (const std::string_view key : drive_keys()) {
        if (!table.has(key) || std::ranges::find(known, key) != known.end()) {
            continue;
        }
        const bool is_timing = key == rate_key || key == "dummy_lines" || key == "line_width";
        if (is_timing && !has_frame_timing(chip)) {
            throw table.error(
                key, fmt::format("{} keeps its frame rate in the LUT, so {} does not apply", chip.title, key),
                fmt::format("remove the key, and set the FR codes in {} of the LUT", place_of_rates(chip)));
        }
        std::string hint = "remove the key";
        for (const std::string_view other : known) {
            hint.append(other == known.front() ? "; this chip has " : ", ").append(other);
        }
        throw table.error(key, fmt::format("{} has no {} setting", chip.title, key), hint);
    }
}

// Working panels use codes that no table lists, so "0x07" gives the code itself.
std::uint8_t read_rail(const TomlTable& table, const Rail& rail) {
    const std::string typed = table.scalar(rail.key).value_or("");
    if (to_lower(typed).starts_with("0x")) {
        return table.located(rail.key,
                             [&] { return low_byte(parse_integer(typed, 0, rail.highest_code())); });
    }
    const Millivolts volts = table.volts(rail.key).value();
    return table.located(rail.key, [&] { return rail.code(volts); });
}

void read_frame_rate(const TomlTable& table, const Chip& chip, int gates, DriveRegisters& registers) {
    const auto rate = table.integer(rate_key, min_frame_rate_hz, max_frame_rate_hz);
    if (!rate) {
        return;
    }
    if (table.has("dummy_lines") || table.has("line_width")) {
        throw table.error(rate_key, "frame_rate_hz sets dummy_lines and line_width, which are given too",
                          "keep either the rate or the two registers");
    }
    const Hertz wanted{static_cast<std::uint32_t>(*rate)};
    const FrameTiming timing =
        table.located(rate_key, [&] { return frame_timing(chip, gates > 0 ? gates : chip.gates, wanted); });
    registers[Op::dummy_lines] = {timing.dummy_lines};
    registers[Op::line_width] = {timing.line_width};
}

}  // namespace

std::vector<std::string_view> drive_keys() {
    return {"vgh",  "vgl",    "vsh",         "vsh1",       "vsh2",      "vsl",
            "vcom", rate_key, "dummy_lines", "line_width", "end_option"};
}

DriveRegisters default_drive_registers(const Chip& chip) {
    DriveRegisters registers;
    for (const SetField& field : chip.initial_code) {
        if (field.op != Op::border && field.op != Op::vcom_control) {
            registers[field.op] = to_bytes(ByteView(field.fallback).first(field.size));
        }
    }
    for (const SetField& field : chip.waveform.fields) {
        registers[field.op] = to_bytes(ByteView(field.fallback).first(field.size));
    }
    return registers;
}

DriveRegisters read_drive_registers(const TomlTable& table, const Chip& chip, int gates,
                                    DriveRegisters inherited) {
    refuse_foreign_keys(table, chip);
    DriveRegisters defaults = default_drive_registers(chip);
    defaults.try_emplace(Op::write_vcom, Bytes{0});
    for (const Rail& rail : rails_of(chip)) {
        if (table.has(rail.key)) {
            // A register is written whole, so the voltages that share it keep their defaults.
            rail.store(read_rail(table, rail),
                       inherited.try_emplace(rail.op, defaults.at(rail.op)).first->second);
        }
    }
    for (const Counter& counter : counters) {
        if (const auto typed = table.scalar(counter.key)) {
            inherited[counter.op] = {
                table.located(counter.key, [&] { return low_byte(parse_integer(*typed, 0, counter.max)); })};
        }
    }
    read_frame_rate(table, chip, gates, inherited);
    return inherited;
}

DriveRegisters drive_registers_of(const Chip& chip, ByteView set) {
    DriveRegisters registers;
    std::size_t offset = chip.waveform.lut_size;
    for (const SetField& field : chip.waveform.fields) {
        registers[field.op] = to_bytes(set.subspan(offset, field.size));
        offset += field.size;
    }
    return registers;
}

std::vector<DriveSetting> settings_of(const Chip& chip, const DriveRegisters& registers) {
    std::vector<DriveSetting> settings;
    for (const Rail& rail : rails_of(chip)) {
        if (const auto found = registers.find(rail.op); found != registers.end()) {
            const std::uint8_t code = rail.code_in(found->second);
            settings.push_back({rail.key, rail.op, code, rail.volts(code), rail.describe(code), rail.title});
        }
    }
    for (const Counter& counter : counters) {
        if (const auto found = registers.find(counter.op); found != registers.end()) {
            const std::uint8_t code = found->second.at(0);
            const bool is_count = counter.op != Op::end_option;
            settings.push_back({counter.key, counter.op, code, std::nullopt,
                                is_count ? std::to_string(code) : fmt::format("0x{:02X}", code)});
        }
    }
    return settings;
}

Millivolts vcom_volts(const Chip& chip, std::uint8_t code) {
    return {code * chip.vcom.step.value};
}

std::uint8_t vcom_code(const Chip& chip, Millivolts volts) {
    return vcom_rail(chip).code(volts);
}

}  // namespace epd
