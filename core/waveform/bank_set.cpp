#include "core/waveform/bank_set.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/text/values.hpp"
#include "core/waveform/forms/cells.hpp"
#include "core/waveform/forms/forms.hpp"
#include "core/waveform/lengths.hpp"

namespace epd {
namespace {

using forms::Reading;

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
    const forms::TextFile text{"bytes", set.text("bytes").value()};
    return set.located("bytes", [&] {
        forms::Row cells;
        for (const forms::Row& row : forms::split_cells(text)) {
            cells.insert(cells.end(), row.begin(), row.end());
        }
        return forms::bytes_of_cells(text, cells, forms::Radix::hex);
    });
}

Reading file_bytes(InputFiles& files, const Path& path, std::string_view array, const Chip& chip) {
    const Bytes contents = files.read(path);
    const auto text = forms::as_text(path, contents);
    if (text && forms::looks_like_bank(*text)) {
        throw text->error(0, "this is a bank, not one set", "copy its [[set]] tables here instead");
    }
    return text ? forms::read_text_form(*text, array, lengths_for(&chip))
                : forms::read_binary(path, contents, array);
}

Reading given_bytes(InputFiles& files, const TomlTable& set, const Chip& chip) {
    if (set.has("file") == set.has("bytes")) {
        throw set.error("bytes",
                        set.has("file") ? "the set has both file and bytes" : "the set has no waveform",
                        R"(give either file = "NAME" or bytes = "80 4A ...")");
    }
    if (set.has("array") && !set.has("file")) {
        throw set.error("array", "array names an array in a file, but the set has no file", "remove it");
    }
    const auto path = set.path("file");
    const std::string array = set.text("array").value_or("");
    Reading reading = path ? set.located("file", [&] { return file_bytes(files, *path, array, chip); })
                           : Reading{inline_bytes(set), {}};
    try {
        check_length(chip, reading);
        if (reading.bytes.size() > chip.waveform.set_size) {
            throw invalid("this is a whole image, not one set",
                          "turn it into a bank with ws show --manifest");
        }
    } catch (const Error& error) {
        throw path ? error.at(path->string()).at(set.place("file")) : error.at(set.place("bytes"));
    }
    return reading;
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

Reading read_bank_set(InputFiles& files, const TomlTable& set, const Chip& chip,
                      const InheritedDrive& inherited) {
    Reading reading = given_bytes(files, set, chip);
    std::vector<DriveSource> sources{drive_source(set, chip, "the set's keys")};
    if (reading.bytes.size() == chip.waveform.lut_size) {
        sources.insert(sources.end(), inherited.sources.begin(), inherited.sources.end());
        const DriveRegisters registers =
            read_drive_registers(set, chip, inherited.gates, inherited.registers);
        reading.notes.push_back(complete_lut(chip, registers, sources, reading.bytes));
        return reading;
    }

    const bool overridden = !sources.front().keys.empty();
    if (overridden) {
        const DriveRegisters own = drive_registers_of(chip, reading.bytes);
        store_drive_registers(chip, read_drive_registers(set, chip, inherited.gates, own), reading.bytes);
    }
    if (overridden || !inherited.sources.front().keys.empty()) {
        reading.notes.push_back("a whole set, with " +
                                describe_sources(chip, reading.bytes, sources, "its own bytes"));
    }
    return reading;
}

}  // namespace epd
