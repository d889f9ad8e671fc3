// The keys of a profile that only the pixel controllers have.

#include <algorithm>
#include <sstream>

#include <fmt/core.h>

#include "core/base/ascii.hpp"
#include "core/profile/profile_layers.hpp"
#include "core/text/values.hpp"

namespace epd {
namespace {

constexpr auto own_keys = std::to_array<std::string_view>(
    {"height",          "colours",       "source_offset", "gate_offset",
     "mirror_x",        "mirror_y",      "border",        "booster",
     "sensor",          "temperature_c", "waveform",      "lut",
     "array",           "vcom_min",      "vcom_max",      "refresh_timeout_ms",
     "burn_timeout_ms", "init",          "before_burn",   "after_burn",
     "gates_reversed",  "gates_split",   "pair",          "second_reversed",
     "overlap",         "grey_bits"});

/// Command 0x3C for each way that the chips lay it out.
struct Border {
    std::string_view name;
    std::optional<std::uint8_t> transitions;
    std::uint8_t rows;
    std::uint8_t rows_with_bit_2;

    [[nodiscard]] std::optional<std::uint8_t> code(const Chip& chip) const {
        if (chip.border_codes == BorderCodes::transitions) {
            return transitions;
        }
        return chip.border_codes == BorderCodes::rows ? rows : rows_with_bit_2;
    }
};

constexpr auto borders = std::to_array<Border>({
    {"white", 0x01, 0x01, 0x05},
    {"black", 0x02, 0x00, 0x04},
    {"red", {}, 0x02, 0x06},
    {"yellow", {}, 0x02, 0x06},
    {"floating", 0x70, 0xC0, 0xC0},
    {"vcom", {}, 0x80, 0x80},
    {"vss", 0x40, 0x40, 0x40},
    {"vsh1", 0x50, 0x50, 0x50},
    {"vsl", 0x60, 0x60, 0x60},
    {"vsh2", {}, 0x70, 0x70},
});

std::optional<Bytes> read_register(const TomlTable& table, std::string_view key, const Chip& chip,
                                   std::size_t size) {
    auto bytes = table.hex(key);
    if (bytes && bytes->size() != size) {
        throw table.error(key,
                          fmt::format("'{}' takes {} {} on the {}, not {}", key, size,
                                      size == 1 ? "byte" : "bytes", chip.title, bytes->size()),
                          "give the command's parameters without its opcode");
    }
    return bytes;
}

std::optional<std::uint8_t> read_border(const TomlTable& table, const Chip& chip) {
    const auto typed = table.scalar("border");
    if (!typed) {
        return std::nullopt;
    }
    if (to_lower(*typed).find_first_not_of("0123456789abcdefx ") == std::string::npos) {
        return read_register(table, "border", chip, 1)->front();
    }
    std::array<std::string_view, borders.size()> names;
    std::ranges::transform(borders, names.begin(), &Border::name);
    const auto code = borders.at(*table.choice("border", names)).code(chip);
    if (!code) {
        throw table.error("border", fmt::format("the {} has no border {}", chip.title, quote(*typed)),
                          "use white, black, floating, vss, vsh1 or vsl");
    }
    return code;
}

Colours read_colours(const TomlTable& table, const Chip& chip) {
    const auto colours = static_cast<Colours>(table.choice("colours", colours_names).value_or(0));
    if (colours != Colours::black_white && !chip.has_red_ram) {
        throw table.error("colours", fmt::format("the {} has no RAM for a third colour", chip.title),
                          "use colours = \"bw\"");
    }
    return colours;
}

TemperatureSource read_temperature(const ProfileLayers& layers, const Chip& chip) {
    const TomlTable& table = layers.at("sensor", "temperature_c");
    Sensor sensor = chip.has_internal_sensor ? Sensor::internal : Sensor::external;
    if (const auto chosen = table.choice("sensor", sensor_names)) {
        sensor = static_cast<Sensor>(*chosen);
    } else if (table.has("temperature_c")) {
        sensor = Sensor::forced;
    }

    if (sensor == Sensor::forced) {
        if (!layers.has("temperature_c")) {
            throw table.error("sensor", "a forced temperature needs a value",
                              "add one, such as temperature_c = 23");
        }
        return {sensor, *layers.get(&TomlTable::celsius, "temperature_c")};
    }
    if (table.has("temperature_c")) {
        throw table.error("temperature_c", "'temperature_c' has no effect while a sensor is read",
                          "use sensor = \"forced\", or remove the line");
    }
    if (sensor == Sensor::internal && !chip.has_internal_sensor) {
        throw table.error("sensor", fmt::format("the {} has no internal temperature sensor", chip.title),
                          "use sensor = \"external\", or force a value with temperature_c");
    }
    return {sensor};
}

VcomLimits read_vcom_limits(const ProfileLayers& layers, const Chip& chip) {
    const VcomLimits full{chip.vcom.lowest, chip.vcom.highest};
    const auto limit = [&](std::string_view key, Millivolts fallback) {
        const Millivolts volts = layers.get(&TomlTable::volts, key).value_or(fallback);
        if (!full.contains(volts)) {
            throw layers.error(
                key,
                fmt::format("{} of {} is outside the {}'s VCOM range", key, to_string(volts), chip.title),
                fmt::format("use signed volts from {} to {}", to_string(full.min), to_string(full.max)));
        }
        return volts;
    };
    const VcomLimits limits{limit("vcom_min", full.min), limit("vcom_max", full.max)};
    if (limits.min > limits.max) {
        throw layers.conflict("vcom_min", "vcom_max",
                              fmt::format("vcom_min of {} is above vcom_max of {}", to_string(limits.min),
                                          to_string(limits.max)),
                              "the limits are signed, so vcom_min is the more negative one");
    }
    return limits;
}

std::vector<Instruction> read_instructions(const ProfileLayers& layers, const Chip& chip,
                                           std::string_view key) {
    const TomlTable& table = layers.at(key);
    std::vector<Instruction> instructions;
    for (const std::string& text : table.texts(key)) {
        instructions.push_back(table.located(key, [&] { return parse_instruction(chip, text); }));
    }
    return instructions;
}

int read_gate_offset(const ProfileLayers& layers, const Panel& panel) {
    const Chip& chip = *panel.chip;
    const int offset = layers.number("gate_offset", 0, chip.gates - 1, 0);
    if (offset > 0 && !chip.has_gate_start) {
        throw layers.error(
            "gate_offset",
            fmt::format("the {} has no command 0x0F, so its scan starts at gate 0", chip.title),
            "remove the line, and count the unused gates in 'height'");
    }
    if (offset + panel.canvas.height > chip.gates) {
        throw layers.conflict("gate_offset", "height",
                              fmt::format("a height of {} from gate {} is more than the {}'s {} gates",
                                          panel.canvas.height, offset, chip.title, chip.gates),
                              "give the rows of the glass as 'height', and its first gate as 'gate_offset'");
    }
    return offset;
}

void read_wiring(const ProfileLayers& layers, Panel& panel) {
    constexpr std::array<std::string_view, 2> pair_names{"chip-selects", "opcodes"};
    for (const std::string_view key : {"pair", "second_reversed", "overlap"}) {
        if (panel.chips == 1 && layers.has(key)) {
            throw layers.error(key, quote(key) + " is for a pair of chips",
                               "add chips = 2, or remove the line");
        }
    }
    const auto flag = [&](std::string_view key) { return layers.get(&TomlTable::flag, key).value_or(false); };
    panel.wiring.gates_reversed = flag("gates_reversed");
    panel.wiring.gates_split = flag("gates_split");
    panel.wiring.pair_by_opcode = layers.get(&TomlTable::choice, "pair", pair_names) == 1U;
    panel.wiring.second_reversed = flag("second_reversed");
    panel.wiring.gate_offset = read_gate_offset(layers, panel);
}

/// For either chip of a pair.
bool sends_command(const std::vector<Instruction>& instructions, Op op) {
    return std::ranges::any_of(instructions, [&](const Instruction& each) {
        return (low_byte(each.op) & ~second_chip_offset) == low_byte(op);
    });
}

void read_commands(const InputFiles& files, const ProfileLayers& layers, Panel& panel) {
    panel.extra_init = read_instructions(layers, *panel.chip, "init");
    if (sends_command(panel.extra_init, Op::program_mode)) {
        throw layers.error("init", "command 0x39 sets the programming voltage and cannot be in 'init'",
                           "put it in before_burn and after_burn");
    }
    panel.before_burn = read_instructions(layers, *panel.chip, "before_burn");
    panel.after_burn = read_instructions(layers, *panel.chip, "after_burn");
    if (panel.before_burn.empty() != panel.after_burn.empty()) {
        const std::string_view given = panel.before_burn.empty() ? "after_burn" : "before_burn";
        throw layers.error(given, "before_burn and after_burn must be given together",
                           "one switches the internal programming voltage on, and the other off");
    }
    for (const auto& [key, commands] :
         {std::pair{"init", &panel.extra_init}, {"before_burn", &panel.before_burn}}) {
        if (sends_command(*commands, Op::soft_reset)) {
            files.warn(
                fmt::format("{}: command 0x12 in '{}' resets the chip, which undoes the setup before it; "
                            "remove it, since epdflash resets the chip itself",
                            layers.at(key).place(key), key));
        }
    }
}

void read_waveform(InputFiles& files, const ProfileLayers& layers, Panel& panel) {
    constexpr std::array<std::string_view, 2> sources{"otp", "host"};
    panel.needs_host_waveform = layers.get(&TomlTable::choice, "waveform", sources) == 1U;

    // An array name belongs to the file beside it, and is not inherited by another.
    const TomlTable& naming = layers.at("lut", "array");
    const std::string array = naming.text("array").value_or("");
    if (const auto file = layers.get(&TomlTable::path, "lut")) {
        const WaveformRequest request{*file, array, panel.drive, panel.canvas.height};
        panel.lut =
            layers.at("lut").located("lut", [&] { return load_waveform(files, *panel.chip, request); });
    } else if (naming.has("array")) {
        throw naming.error("array", "'array' names an array in the 'lut' file, and there is none",
                           "add lut = \"FILE\", or remove the line");
    }
}

std::chrono::milliseconds read_timeout(const ProfileLayers& layers, std::string_view key,
                                       std::chrono::milliseconds fallback) {
    // The floor catches seconds given for milliseconds, which would cut a burn short.
    return std::chrono::milliseconds(layers.number(key, 100, 600'000, static_cast<int>(fallback.count())));
}

}  // namespace

GreyBits parse_grey_bits(std::string_view text) {
    constexpr std::array<std::string_view, 4> bit_pairs{"00", "01", "10", "11"};
    std::vector<std::string> given;
    std::istringstream items{std::string(text)};
    for (std::string item; std::getline(items, item, ',');) {
        given.emplace_back(trim(item));
    }
    if (!std::ranges::is_permutation(given, bit_pairs)) {
        throw invalid(
            quote(text) + " does not give each grey two bits of its own",
            "give the bits of planes 0x24 and 0x26 for white, light, dark and black, such as 00,10,01,11");
    }
    GreyBits bits;
    for (std::size_t level = 0; level < given.size(); ++level) {
        bits.of.at(level) = {given[level][0] == '1', given[level][1] == '1'};
    }
    return bits;
}

std::vector<std::string_view> pixel_keys() {
    std::vector<std::string_view> keys = drive_keys();
    keys.insert(keys.end(), own_keys.begin(), own_keys.end());
    return keys;
}

void read_pixel_settings(InputFiles& files, const ProfileLayers& layers, Panel& panel) {
    const Chip& chip = *panel.chip;
    panel.canvas.colours = read_colours(layers.at("colours"), chip);
    panel.mirror_x = layers.get(&TomlTable::flag, "mirror_x").value_or(false);
    panel.mirror_y = layers.get(&TomlTable::flag, "mirror_y").value_or(false);
    read_wiring(layers, panel);
    if (const auto bits = layers.get(&TomlTable::text, "grey_bits")) {
        panel.grey_bits = layers.at("grey_bits").located("grey_bits", [&] { return parse_grey_bits(*bits); });
    }
    for (const TomlTable& layer : layers.all()) {
        panel.drive = read_drive_registers(layer, chip, panel.canvas.height, std::move(panel.drive));
    }
    panel.border = read_border(layers.at("border"), chip);
    panel.booster = read_register(layers.at("booster"), "booster", chip, chip.booster_size).value_or(Bytes{});
    panel.temperature = read_temperature(layers, chip);
    panel.vcom_limits = read_vcom_limits(layers, chip);
    if (layers.has("refresh_timeout_ms")) {
        panel.refresh_timeout = read_timeout(layers, "refresh_timeout_ms", {});
    }
    panel.burn_timeout = read_timeout(layers, "burn_timeout_ms", panel.burn_timeout);
    read_commands(files, layers, panel);
    warn_of_command_limits(files, layers, panel);
    read_waveform(files, layers, panel);
}

}  // namespace epd
