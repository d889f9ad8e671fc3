#include "core/waveform/framing.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include <fmt/core.h>

#include "core/base/error.hpp"
#include "core/waveform/lut.hpp"

namespace epd {
namespace {

constexpr std::uint8_t lut_opcode = low_byte(Op::write_lut);

struct Unframed {
    Bytes waveform;
    std::map<Op, Bytes> registers;
    std::string note;
    int luts = 1;
};

/// How a sequence spells each command.
enum class Dialect {
    short_length,  ///< opcode, length, data; a top bit in the length means that a delay follows
    long_length,   ///< the same with a length of two bytes
    marks,         ///< opcode, length, data; FF and a byte is a delay, and FE the end
    count_first,   ///< the length with the opcode, opcode, data; 00 is the end
};

constexpr std::array dialects{Dialect::short_length, Dialect::long_length, Dialect::marks,
                              Dialect::count_first};

struct Command {
    /// Nothing for a delay or an end mark.
    std::optional<std::uint8_t> opcode;
    ByteView data;
    std::size_t size = 0;
};

bool is_waveform_size(const Chip& chip, std::size_t size) {
    return size == chip.waveform.lut_size || size == chip.waveform.set_size;
}

std::optional<Command> command_at(const Chip& chip, ByteView rest, Dialect dialect) {
    if (rest.size() == 1 && (dialect == Dialect::count_first ? rest[0] == 0 : rest[0] >= 0xFE)) {
        return Command{.size = 1};
    }
    const std::size_t head = dialect == Dialect::long_length ? 3 : 2;
    if (rest.size() < head || (dialect == Dialect::count_first && rest[0] == 0)) {
        return std::nullopt;
    }
    if (dialect == Dialect::marks && rest[0] == 0xFF) {
        return Command{.size = 2};
    }
    const std::uint8_t opcode = rest[dialect == Dialect::count_first ? 1 : 0];
    // SSD1680's LUT has 153 bytes, so its one-byte length has the top bit too.
    const bool is_lut =
        dialect == Dialect::short_length && opcode == lut_opcode && is_waveform_size(chip, rest[1]);
    const bool delays =
        (dialect == Dialect::short_length || dialect == Dialect::long_length) && rest[1] >= 0x80 && !is_lut;
    std::size_t length = dialect == Dialect::count_first ? rest[0] - 1U : rest[1] & (delays ? 0x7FU : 0xFFU);
    if (dialect == Dialect::long_length) {
        length = length << 8U | rest[2];
    }
    const std::size_t size = head + length + (delays ? 1 : 0);
    // No chip has the command 00, and a waveform is full of that byte.
    return size > rest.size() || opcode == 0
               ? std::nullopt
               : std::optional{Command{opcode, rest.subspan(head, length), size}};
}

std::optional<Unframed> as_sequence(const Chip& chip, ByteView rest, Dialect dialect) {
    constexpr std::array drive_ops{Op::end_option, Op::gate_voltage, Op::source_voltage,
                                   Op::write_vcom, Op::dummy_lines,  Op::line_width};
    Unframed found{.luts = 0};
    int commands = 0;
    for (; !rest.empty(); ++commands) {
        const auto command = command_at(chip, rest, dialect);
        if (!command || (command->opcode == lut_opcode && !is_waveform_size(chip, command->data.size()))) {
            return std::nullopt;
        }
        if (command->opcode == lut_opcode) {
            found.waveform = to_bytes(command->data);
            ++found.luts;
        } else if (const auto op = static_cast<Op>(command->opcode.value_or(0));
                   std::ranges::count(drive_ops, op) > 0) {
            // As on the chip, the last value stands.
            found.registers[op] = to_bytes(command->data);
        }
        rest = rest.subspan(command->size);
    }
    found.note =
        commands == 1
            ? "the opcode 0x32 and the count before the LUT are dropped"
            : fmt::format("the LUT and its registers are taken from a sequence of {} commands", commands);
    return found;
}

/// The opcode or a count alone, and a count that leaves the opcode out.
std::optional<Unframed> as_prefixed(const Chip& chip, ByteView bytes) {
    const WaveformLayout& layout = chip.waveform;
    for (const std::size_t size : {layout.lut_size, layout.set_size}) {
        if (bytes.size() <= size || bytes.size() > size + 3) {
            continue;
        }
        const Bytes prefix = to_bytes(bytes.first(bytes.size() - size));
        const std::uint8_t count = low_byte(size);
        // 0x99 is a usual first byte too, and 0x22 the usual one after a LUT.
        const bool may_be_cut_set = bytes.back() == layout.fields.front().fallback[0];
        if (prefix == Bytes{lut_opcode}) {
            return Unframed{to_bytes(bytes.last(size)), {}, "the leading 0x32 is dropped as the opcode"};
        }
        if ((prefix == Bytes{count} && !may_be_cut_set) || prefix == Bytes{count, lut_opcode} ||
            prefix == Bytes{lut_opcode, count, 0}) {
            return Unframed{to_bytes(bytes.last(size)),
                            {},
                            fmt::format("the leading {} is dropped as {}", to_hex(prefix, " "),
                                        prefix.size() == 1 ? "a count" : "the opcode and a count")};
        }
    }
    return std::nullopt;
}

std::vector<Unframed> readings_of_frame(const Chip& chip, ByteView bytes) {
    std::vector<Unframed> readings;
    if (bytes.size() == chip.waveform.lut_size || bytes.size() == chip.waveform.image_size()) {
        return readings;
    }
    for (const Dialect dialect : dialects) {
        if (auto found = as_sequence(chip, bytes, dialect); found && found->luts > 0) {
            readings.push_back(std::move(*found));
        }
    }
    if (auto found = readings.empty() ? as_prefixed(chip, bytes) : std::nullopt) {
        readings.push_back(std::move(*found));
    }
    return readings;
}

Error short_lut_after_opcode(const Chip& chip, ByteView bytes) {
    const bool has_count = bytes[0] != lut_opcode;
    return invalid(
        fmt::format("the leading {}, and what follows is too short: {} bytes, where a LUT of {} has {}",
                    has_count ? fmt::format("0x{:02X} 0x32 look like a count and the opcode", bytes[0])
                              : "0x32 looks like the opcode",
                    bytes.size() - (has_count ? 2 : 1), chip.title, bytes.size()),
        "add what is missing at the end of the LUT; if the LUT itself begins so, put the opcode 0x32 before "
        "it");
}

}  // namespace

bool is_framed(const Chip& chip, ByteView bytes) {
    return !readings_of_frame(chip, bytes).empty();
}

bool set_may_be_framed(const Chip& chip, ByteView bytes) {
    const WaveformLayout& layout = chip.waveform;
    if (bytes.size() != layout.set_size) {
        return false;
    }
    const bool has_opcode = bytes[0] == lut_opcode;
    if (layout.set_size <= layout.lut_size + 2) {
        return has_opcode || bytes[0] == layout.lut_size || (bytes[0] == 0 && bytes[1] == layout.lut_size) ||
               (bytes[0] > layout.lut_size && bytes[0] <= layout.lut_size + 2 && bytes[1] == lut_opcode);
    }
    // Shifted by an opcode, the first register would be the last byte of the LUT, which is seldom other than
    // 00, and VSL would have the code of VSH2.
    return has_opcode && (bytes[1] == layout.lut_size || bytes[layout.lut_size] == 0 ||
                          !level_volts(chip, bytes, Level::vsl));
}

bool lut_may_be_framed(const Chip& chip, ByteView bytes) {
    // A count alone proves nothing: 0x45 and 0x98 are usual levels.
    return bytes.size() == chip.waveform.lut_size &&
           (bytes[0] == lut_opcode ||
            (bytes[1] == lut_opcode && bytes[0] + 2U >= bytes.size() && bytes[0] <= bytes.size() + 1));
}

std::map<Op, Bytes> registers_set_by(const Chip& chip, ByteView sequence) {
    for (const Dialect dialect : dialects) {
        if (auto found = as_sequence(chip, sequence, dialect); found && found->luts == 0) {
            return std::move(found->registers);
        }
    }
    return {};
}

void unframe(const Chip& chip, formats::Reading& reading) {
    std::vector<Unframed> readings = readings_of_frame(chip, reading.bytes);
    if (readings.empty()) {
        const WaveformLayout& layout = chip.waveform;
        if (const std::size_t size = reading.bytes.size();
            size == layout.used_set_size() && size > layout.lut_size + 1 && size < layout.set_size) {
            reading.bytes.resize(layout.set_size);
            reading.notes.emplace_back("the reserved bytes at the end of the set are taken as 00");
        }
        if (set_may_be_framed(chip, reading.bytes)) {
            throw invalid(
                fmt::format(
                    "the leading 0x{:02X} could be {} before a LUT, or the first level of a whole set",
                    reading.bytes[0], reading.bytes[0] == lut_opcode ? "the opcode" : "a count"),
                fmt::format("keep only the {} bytes of the LUT, and give its voltage in a bank",
                            chip.waveform.lut_size));
        }
        if (lut_may_be_framed(chip, reading.bytes)) {
            throw short_lut_after_opcode(chip, reading.bytes);
        }
        return;
    }
    Unframed& found = readings.front();
    const auto differs = [&](const Unframed& other) {
        return other.waveform != found.waveform || other.registers != found.registers;
    };
    if (found.luts > 1 || std::ranges::any_of(readings, differs)) {
        throw invalid(
            found.luts > 1 ? fmt::format("this sequence of commands writes {} LUTs", found.luts)
                           : "this sequence of commands can be read in two ways",
            "copy the LUT that is wanted into an array of its own, and give its voltages in a bank");
    }
    reading.bytes = std::move(found.waveform);
    reading.registers.merge(found.registers);
    reading.notes.push_back(std::move(found.note));
}

}  // namespace epd
