#include "core/waveform/register_arrays.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "core/base/ascii.hpp"
#include "core/base/error.hpp"
#include "core/text/parsers/text_file.hpp"
#include "core/waveform/framing.hpp"

namespace epd {
namespace {

const RegisterArray& register_array_of(Op op) {
    return *std::ranges::find(register_arrays, op, &RegisterArray::op);
}

const SetField* field_of(const Chip& chip, Op op) {
    const auto found = std::ranges::find(chip.waveform.fields, op, &SetField::op);
    return found == chip.waveform.fields.end() ? nullptr : &*found;
}

/// No register that goes with a LUT is longer, even with its opcode.
constexpr std::size_t longest_register = 8;

bool are_listed_voltages(const Chip& chip, const SetField& field, ByteView bytes) {
    return std::ranges::all_of(settings_of(chip, {{field.op, to_bytes(bytes)}}),
                               [](const DriveSetting& setting) { return setting.volts.has_value(); });
}

/// The part of a set that follows its LUT.
bool is_tail_of_set(const Chip& chip, ByteView bytes) {
    const WaveformLayout& layout = chip.waveform;
    const SetField* source = field_of(chip, Op::source_voltage);
    if (source == nullptr || source->size == 1 || bytes.size() != layout.set_size - layout.lut_size) {
        return false;
    }
    Bytes set(layout.lut_size);
    append(set, bytes);
    return are_listed_voltages(chip, *source, drive_registers_of(chip, set).at(source->op));
}

/// Drivers name their opcodes and much else after the voltages, so the name must say nothing more.
bool is_named_voltage(const formats::ShortArray& number, const SetField& field) {
    constexpr std::string_view plain =
        "vgh vsh vsh1 vsh2 vsl vcom gate source eopt value val voltage volts level default epd full partial";
    const auto allowed = formats::words_of(plain);
    const std::string name = to_lower(number.name);
    return number.bytes[0] != 0 && number.bytes[0] != low_byte(field.op) &&
           std::ranges::all_of(formats::words_of(name, "_\"'"),
                               [&](std::string_view word) { return std::ranges::count(allowed, word) > 0; });
}

/// By its name, or by its contents: the register's opcode before a value, three source voltages, or commands.
bool seems_to_hold(const Chip& chip, const formats::ShortArray& array, const SetField& field) {
    if (const auto written = registers_set_by(chip, array.bytes);
        (written.contains(field.op) && written.at(field.op).size() == field.size) ||
        is_tail_of_set(chip, array.bytes)) {
        return true;
    }
    if (array.bytes.size() > longest_register || (array.is_number && !is_named_voltage(array, field))) {
        return false;
    }
    const std::string name = to_lower(array.name);
    const auto says = [&](std::initializer_list<std::string_view> words) {
        return std::ranges::any_of(
            words, [&](std::string_view word) { return name.find(word) != std::string::npos; });
    };
    if (says({"pin", "gpio", "batt", "ram_", "addr"})) {
        return false;
    }
    if (array.bytes.size() == field.size + 1 && array.bytes.front() == low_byte(field.op)) {
        return true;
    }
    const bool timing = says({"time", "width", "line", "scan", "start", "num", "count"});
    const bool gate = says({"gate", "vgh", "gdv"}) && !timing;
    const bool source = says({"source", "vsh", "vsl", "sdv"}) && !timing;
    const bool any_voltage = says({"volt"}) && !gate && !source && !says({"vcom"});
    switch (field.op) {
    case Op::gate_voltage:
        return gate || any_voltage;
    case Op::source_voltage:
        return source || any_voltage ||
               (field.size > 1 && array.bytes.size() == field.size &&
                are_listed_voltages(chip, field, array.bytes));
    case Op::write_vcom:
        return says({"vcom"});
    case Op::end_option:
        return says({"eopt", "end_opt", "endopt", "lut_end"});
    case Op::dummy_lines:
        return says({"dummy"});
    default:
        return says({"gate", "line"}) && says({"time", "width"});
    }
}

}  // namespace

DriveRegisters registers_for_set(const Chip& chip, formats::Reading& reading) {
    if (!reading.chip.empty() && reading.chip != chip.name) {
        reading.warnings.push_back(
            fmt::format("the file says that it is for {}, and this is {}", reading.chip, chip.title));
    }
    DriveRegisters registers;
    for (auto [op, value] : reading.registers) {
        const std::string_view title = register_array_of(op).title;
        const SetField* field = field_of(chip, op);
        if (field == nullptr) {
            reading.warnings.push_back(fmt::format(
                "the file also gives the {} as {}, which the waveform sets of {} have no place for; {}",
                title, to_hex(value, " "), chip.title,
                op == Op::write_vcom ? "program-vcom-otp burns a VCOM" : "put it in the panel profile"));
            continue;
        }
        // Drivers for the siblings that have a second gate byte send it as 00.
        if (op == Op::gate_voltage && value.size() == field->size + 1 && value.back() == 0) {
            value.pop_back();
        }
        if (value.size() != field->size) {
            throw invalid(
                fmt::format("the file gives the {} as {}, and {} takes {} byte{}", title, to_hex(value, " "),
                            chip.title, field->size, field->size == 1 ? "" : "s"),
                "check that the file is for this chip");
        }
        registers[op] = value;
    }
    return registers;
}

void check_nothing_overlooked(const Chip& chip, formats::Reading& reading,
                              const std::vector<DriveSource>& sources, std::size_t own) {
    std::set<std::string> defaulted;
    std::set<std::string> replaced;
    std::set<std::string> keys;
    std::vector<std::string> defaults;
    for (const DriveSetting& setting : settings_of(chip, drive_registers_of(chip, reading.bytes))) {
        const auto source = std::ranges::find_if(
            sources, [&](const DriveSource& each) { return std::ranges::count(each.keys, setting.key) > 0; });
        if (source == sources.end()) {
            defaults.push_back(fmt::format("{} {}", setting.key, setting.text));
        }
        for (const formats::ShortArray& array : reading.beside) {
            if (static_cast<std::size_t>(source - sources.begin()) >= own &&
                seems_to_hold(chip, array, *field_of(chip, setting.op))) {
                (source == sources.end() ? defaulted : replaced).insert(array.name);
                keys.insert(fmt::format("{} = \"NAME\"", register_array_of(setting.op).key));
            }
        }
    }
    const std::string advice =
        fmt::format("name each in a bank's [[set]], with {}, or give the values there, such as vgh = 20",
                    fmt::join(keys, ", "));
    if (!defaulted.empty()) {
        defaulted.merge(replaced);
        throw invalid(fmt::format("the file seems to hold this LUT's voltages or timing in {}, and the "
                                  "chip's defaults would take their place",
                                  fmt::join(defaulted, ", ")),
                      advice);
    }
    if (!replaced.empty()) {
        reading.warnings.push_back(
            fmt::format("the file seems to hold this LUT's voltages or timing in {}, which are not used; {}",
                        fmt::join(replaced, ", "), advice));
    }
    if (reading.is_source_code && !defaults.empty()) {
        reading.warnings.push_back(fmt::format(
            "this LUT from source code was completed with the chip's defaults ({}), and its driver may send "
            "other values; look them up in the driver, and give {} in a bank or in the panel profile",
            fmt::join(defaults, ", "), defaults.size() == 1 ? "that key" : "those keys"));
    }
}

}  // namespace epd
