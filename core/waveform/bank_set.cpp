#include "core/waveform/bank_set.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/text/values.hpp"
#include "core/waveform/formats/radix.hpp"
#include "core/waveform/framing.hpp"
#include "core/waveform/lengths.hpp"
#include "core/waveform/register_arrays.hpp"

namespace epd {
namespace {

using formats::Reading;

bool has_key(const DriveSource& source, std::string_view key) {
    return std::ranges::find(source.keys, key) != source.keys.end();
}

Bytes inline_bytes(const TomlTable& set) {
    if (set.is_array("bytes")) {
        Bytes bytes;
        for (const std::string& value : set.list("bytes")) {
            bytes.push_back(set.located("bytes", [&] { return low_byte(parse_integer(value, 0, 0xFF)); }));
        }
        return bytes;
    }
    const formats::TextFile text{"bytes", set.text("bytes").value()};
    return set.located("bytes", [&] {
        formats::Row cells;
        for (const formats::Row& row : formats::cells_of_dump(text)) {
            cells.insert(cells.end(), row.begin(), row.end());
        }
        return formats::bytes_of_cells(text, cells, formats::Radix::hex);
    });
}

void check_origin_keys(const TomlTable& set) {
    if (set.has("file") == set.has("bytes")) {
        throw set.error("bytes",
                        set.has("file") ? "the set has both file and bytes" : "the set has no waveform",
                        R"(give either file = "NAME" or bytes = "80 4A ...")");
    }
    for (const std::string& key : set.keys()) {
        if (key.ends_with("array") && !set.has("file")) {
            throw set.error(key, key + " names an array in a file, but the set has no file", "remove it");
        }
    }
}

/// A whole set stays as it is written, so that the bank of any dump builds back to the same bytes.
Reading from_inline(const TomlTable& set, const Chip& chip) {
    Reading reading{inline_bytes(set)};
    if (reading.bytes.size() != chip.waveform.set_size) {
        set.located("bytes", [&] { unframe(chip, reading); });
    } else if (set_may_be_framed(chip, reading.bytes)) {
        reading.warnings.emplace_back(
            "its bytes are taken as a whole set, though they begin like the opcode or the count of a LUT");
    }
    return reading;
}

/// The registers in the arrays that the set names. An array may have the register's opcode in front.
void add_named_arrays(const TomlTable& set, const Chip& chip, const formats::WaveformFile& file,
                      Reading& reading) {
    for (const RegisterArray& kind : register_arrays) {
        const auto name = set.text(kind.key);
        if (!name) {
            continue;
        }
        const auto field = std::ranges::find(chip.waveform.fields, kind.op, &SetField::op);
        if (field == chip.waveform.fields.end()) {
            throw set.error(
                kind.key,
                fmt::format("the waveform sets of {} have no place for the {}", chip.title, kind.title),
                "give the value in the panel profile");
        }
        Bytes value = set.located(kind.key, [&] { return file.read(*name, {}).bytes; });
        if (value.size() == field->size + 1 && value.front() == low_byte(kind.op)) {
            value.erase(value.begin());
        }
        reading.registers[kind.op] = std::move(value);
    }
}

}  // namespace

DriveSource drive_source(const TomlTable& table, const Chip& chip, std::string_view name) {
    const DriveSource carried =
        source_of(chip, name, drive_registers_of(chip, Bytes(chip.waveform.set_size)));
    // Reading them first gives a key that the chip lacks altogether its own message.
    static_cast<void>(read_drive_registers(table, chip, chip.gates));
    DriveSource source{name, {}};
    for (const std::string_view key : drive_keys()) {
        if (!table.has(key)) {
            continue;
        }
        const bool is_rate = key == "frame_rate_hz";
        if (!has_key(carried, is_rate ? "line_width" : key)) {
            throw table.error(key,
                              fmt::format("the waveform sets of {} have no place for {}", chip.title, key),
                              "move the key to the panel profile");
        }
        source.keys.push_back(is_rate ? "line_width" : key);
        if (is_rate) {
            source.keys.emplace_back("dummy_lines");
        }
    }
    return source;
}

void make_whole_set(const Chip& chip, Reading& reading, const TomlTable* set,
                    const InheritedDrive& inherited) {
    const bool bare = reading.bytes.size() == chip.waveform.lut_size;
    DriveRegisters registers = registers_for_set(chip, reading);
    std::vector<DriveSource> sources{
        set != nullptr ? drive_source(*set, chip, "the set's keys") : DriveSource{},
        source_of(chip, "the file", registers)};
    const bool overridden = !sources[0].keys.empty() || !registers.empty();
    registers.merge(bare ? DriveRegisters(inherited.registers) : drive_registers_of(chip, reading.bytes));
    if (set != nullptr) {
        registers = read_drive_registers(*set, chip, inherited.gates, registers);
    }
    if (bare) {
        const std::size_t own = sources.size();
        sources.insert(sources.end(), inherited.sources.begin(), inherited.sources.end());
        reading.notes.push_back(complete_lut(chip, registers, sources, reading.bytes));
        check_nothing_overlooked(chip, reading, sources, own);
        return;
    }
    store_drive_registers(chip, registers, reading.bytes);
    if (overridden || (set != nullptr && !inherited.sources.front().keys.empty())) {
        reading.notes.push_back("a whole set, with " +
                                describe_sources(chip, reading.bytes, sources, "its own bytes"));
    }
}

const formats::WaveformFile& SetReader::open(const Path& path) {
    std::error_code missing;
    const Path real = std::filesystem::canonical(path, missing);
    if (const auto known = opened_.find(real); known != opened_.end()) {
        // A job's checksum counts a file once for each set that uses it.
        files_.use_again(known->second.entry);
        return known->second.file;
    }
    formats::WaveformFile file(path, files_.read(path));
    if (file.is_bank()) {
        throw invalid("this is a bank, not one set", "copy its [[set]] tables here instead")
            .at(path.string());
    }
    return opened_.emplace(missing ? path : real, Opened{files_.entries().size() - 1, std::move(file)})
        .first->second.file;
}

Reading SetReader::from_file(const TomlTable& set, const Path& path) {
    const formats::WaveformFile& file = *set.located("file", [&] { return &open(path); });
    const std::string array = set.text("array").value_or("");
    Reading reading = set.located("file", [&] { return file.read(array, lengths_for(chip_)); });
    try {
        unframe(chip_, reading);
    } catch (const Error& error) {
        throw error.at(path.string()).at(set.place("file"));
    }
    add_named_arrays(set, chip_, file, reading);
    return reading;
}

Reading SetReader::read(const TomlTable& set) {
    check_origin_keys(set);
    const auto path = set.path("file");
    Reading reading = path ? from_file(set, *path) : from_inline(set, chip_);
    // Errors in the set's own keys have their lines, and come first.
    static_cast<void>(drive_source(set, chip_, ""));
    try {
        check_length(chip_, reading.bytes.size());
        if (reading.bytes.size() > chip_.waveform.set_size) {
            throw invalid("this is a whole image, not one set",
                          "turn it into a bank with ws show --manifest");
        }
        make_whole_set(chip_, reading, &set, inherited_);
    } catch (const Error& error) {
        throw path ? error.at(path->string()).at(set.place("file")) : error.at(set.place("bytes"));
    }
    return reading;
}

}  // namespace epd
