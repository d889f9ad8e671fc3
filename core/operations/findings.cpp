#include "core/operations/findings.hpp"

#include <fmt/format.h>

#include "core/otp/user_id.hpp"

namespace epd {

void note_vcom(Unit& unit, std::optional<std::uint8_t> code, const std::optional<VcomLimits>& limits) {
    if (!code) {
        unit.scribe.note({"vcom_volts"});
        unit.scribe.note({"vcom_code"});
        return;
    }
    const Millivolts volts = vcom_volts(unit.chip(), *code);
    Finding finding{
        "vcom_volts", volts.volts(), "VCOM",
        *code == 0 ? "none (code 0x00)" : fmt::format("{} (code 0x{:02X})", to_string(volts), *code)};
    if (limits) {
        finding.limits = Limits{limits->min.volts(), limits->max.volts()};
    }
    unit.scribe.note(finding);
    unit.scribe.note({"vcom_code", std::int64_t{*code}});
}

void note_user_id(Unit& unit, ByteView id) {
    const std::string text = id_as_text(id);
    unit.scribe.note({"user_id", to_hex(id), "User ID", is_blank(id) ? "blank" : describe_id(id)});
    unit.scribe.note({"user_id_text", text.empty() ? Value{} : Value{text}});
}

void note_slot(Unit& unit, Slot slot) {
    const std::string name(to_string(slot));
    unit.scribe.note({"slot", name, "Slot", name});
}

void note_celsius(Unit& unit, std::optional<double> celsius, const std::optional<Limits>& limits) {
    unit.scribe.note({"temperature_c", celsius ? Value{*celsius} : Value{}, "Temperature",
                      celsius ? fmt::format("{} C", *celsius) : "no reading", limits});
}

void note_crc(Unit& unit, const std::optional<Bytes>& crc) {
    unit.scribe.note(crc ? Finding{"crc", to_hex(*crc), "CRC", to_hex(*crc) + " (the chip's own)"}
                         : Finding{"crc"});
}

void note_options(Unit& unit, const Registers& registers) {
    const Chip& chip = unit.chip();
    const std::string version = to_hex(registers.version(chip));
    unit.scribe.note({"waveform_version", version, "Waveform version", version});
    if (!chip.has(Feature::display_modes)) {
        return;
    }
    std::vector<std::size_t> sets;
    for (std::size_t set = 0; set < chip.waveform.sets; ++set) {
        if ((registers.sets_for(chip, DisplayMode::partial) >> set & 1U) != 0) {
            sets.push_back(set);
        }
    }
    const std::string mode_2 = fmt::format("{}", fmt::join(sets, ","));
    unit.scribe.note({"mode2_sets", mode_2, sets.empty() ? "" : "Mode 2 sets", mode_2});

    const std::uint8_t bits = registers.options.at(chip.options.mode_size);
    const bool first = (bits & chip.options.ping_pong[0]) != 0;
    const bool second = (bits & chip.options.ping_pong[1]) != 0;
    const std::string modes = first && second ? "both" : first ? "mode1" : second ? "mode2" : "none";
    unit.scribe.note({"ping_pong", modes, first || second ? "Ping-pong" : "", modes});
}

void note_not_compared(Unit& unit, ByteView image) {
    if (const auto gaps = not_compared(unit.chip(), image); !gaps.empty()) {
        unit.scribe.note({"not_verified", gaps, "Not verified", fmt::format("{}", fmt::join(gaps, "; "))});
    }
}

}  // namespace epd
