#include "core/operations/findings.hpp"

#include <fmt/format.h>

#include "core/otp/user_id.hpp"
#include "core/waveform/image.hpp"
#include "core/waveform/lut.hpp"
#include "core/waveform/set_vcom.hpp"

namespace epd {

namespace {

Finding vcom_as_finding(const Chip& chip, std::string key, std::string label, std::uint8_t code,
                        const std::optional<VcomLimits>& limits) {
    const Millivolts volts = vcom_volts(chip, code);
    Finding finding{std::move(key), volts.volts(), std::move(label),
                    code == 0 ? "none (code 0x00)"
                              : fmt::format("{} (code 0x{:02X}{})", to_string(volts), code,
                                            chip.vcom.inferred ? "; the volts are derived from it" : "")};
    if (limits) {
        finding.limits = Limits{limits->min.volts(), limits->max.volts()};
    }
    return finding;
}

}  // namespace

void note_vcom(Unit& unit, std::optional<std::uint8_t> code, const std::optional<VcomLimits>& limits) {
    unit.scribe.note(code ? vcom_as_finding(unit.chip(), "vcom_volts", "VCOM", *code, limits)
                          : Finding{"vcom_volts"});
    unit.scribe.note({"vcom_code", code ? Value{std::int64_t{*code}} : Value{}});
}

void note_vcom_in_use(Unit& unit, std::optional<std::uint8_t> code, const std::optional<VcomLimits>& limits) {
    if (!code) {
        unit.scribe.note({"vcom_in_use_volts"});
        return;
    }
    const Chip& chip = unit.chip();
    // Where the sets have no VCOM, the line above says the same.
    unit.scribe.note(
        vcom_as_finding(chip, "vcom_in_use_volts", vcom_offset(chip) ? "VCOM in use" : "", *code, limits));
    if (const std::uint8_t burned = unit.otp.known_registers().vcom; burned != 0 && burned != *code) {
        unit.scribe.warn(fmt::format(
            "the burned VCOM of {} is not the one in use: loading the module's own set replaces it with {}; "
            "{}",
            to_string(vcom_volts(chip, burned)), to_string(vcom_volts(chip, *code)),
            chip.has(Feature::waveform_burn) ? "program-ws-otp --vcom puts a VCOM into the sets"
                                             : "firmware must write it to 0x2C again after the load"));
    }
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

void check_layouts(Unit& unit, ByteView image, const Registers& registers) {
    const Chip& chip = unit.chip();
    for (const std::size_t set : sets_in_use(chip, image)) {
        const bool marked = (registers.sets_for(chip, DisplayMode::partial) >> set & 1U) != 0;
        const auto likely = likely_mode(chip, set_of(chip, image, set));
        if (likely && marked != (likely == DisplayMode::partial)) {
            unit.scribe.warn(fmt::format(
                "set {} looks laid out for display mode {}, and the chip will run it in mode {}{}", set,
                marked ? 1 : 2, marked ? 2 : 1,
                marked ? "" : " until program-user-id --mode2-sets marks it"));
        }
    }
}

void note_method(Unit& unit, Method method) {
    const std::string name(to_string(method));
    unit.scribe.note({"verified_by", name, "Verified by", name});
}

void note_not_compared(Unit& unit, const WaveformReading& reading, ByteView image) {
    if (const auto gaps = not_compared(unit.chip(), reading, image); !gaps.empty()) {
        unit.scribe.note({"not_verified", gaps, "Not verified", fmt::format("{}", fmt::join(gaps, "; "))});
    }
}

}  // namespace epd
