#include "core/operations/findings.hpp"

#include <fmt/format.h>

#include "core/otp/user_id.hpp"
#include "core/waveform/lint.hpp"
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
    unit.recorder.note(code ? vcom_as_finding(unit.chip(), "vcom_volts", "VCOM", *code, limits)
                            : Finding{"vcom_volts"});
    unit.recorder.note({"vcom_code", code ? Value{std::int64_t{*code}} : Value{}});
}

void note_vcom_in_use(Unit& unit, std::optional<std::uint8_t> code, const std::optional<VcomLimits>& limits) {
    if (!code) {
        unit.recorder.note({"vcom_in_use_volts"});
        return;
    }
    const Chip& chip = unit.chip();
    // Where the sets have no VCOM, the line above says the same.
    unit.recorder.note(
        vcom_as_finding(chip, "vcom_in_use_volts", vcom_offset(chip) ? "VCOM in use" : "", *code, limits));
    if (const std::uint8_t burned = unit.otp.known_registers().vcom; burned != 0 && burned != *code) {
        unit.recorder.warn(fmt::format(
            "the burned VCOM of {} is not the one in use: loading the module's own set replaces it with {}; "
            "{}",
            to_string(vcom_volts(chip, burned)), to_string(vcom_volts(chip, *code)),
            chip.has(Feature::waveform_burn) ? "program-ws-otp --vcom puts a VCOM into the sets"
                                             : "firmware must write it to 0x2C again after the load"));
    }
}

void note_user_id(Unit& unit, ByteView id) {
    const std::string text = id_as_text(id);
    unit.recorder.note({"user_id", to_hex(id), "User ID", is_blank(id) ? "blank" : describe_id(id)});
    unit.recorder.note({"user_id_text", text.empty() ? Value{} : Value{text}});
}

void note_slot(Unit& unit, Slot slot) {
    const std::string name(to_string(slot));
    unit.recorder.note({"slot", name, "Slot", name});
}

void note_celsius(Unit& unit, std::optional<double> celsius, const std::optional<Limits>& limits) {
    unit.recorder.note({"temperature_c", celsius ? Value{*celsius} : Value{}, "Temperature",
                        celsius ? fmt::format("{} C", *celsius) : "no reading", limits});
}

void note_crc(Unit& unit, const std::optional<Bytes>& crc) {
    unit.recorder.note(crc ? Finding{"crc", to_hex(*crc), "CRC", to_hex(*crc) + " (the chip's own)"}
                           : Finding{"crc"});
}

void note_options(Unit& unit, const Registers& registers) {
    const Chip& chip = unit.chip();
    const std::string version = to_hex(registers.version(chip));
    unit.recorder.note({"waveform_version", version, "Waveform version", version});
    note_modes(unit, registers.modes(chip));
}

void note_modes(Unit& unit, const DisplayModes& modes) {
    if (const auto sets = modes.mode_2_sets) {
        const std::string list = *sets == 0 ? "" : set_list(*sets);
        unit.recorder.note({"mode2_sets", list, list.empty() ? "" : "Mode 2 sets", list});
    }
    if (modes.ping_pong) {
        const std::string name(to_string(*modes.ping_pong));
        unit.recorder.note({"ping_pong", name, modes.ping_pong == PingPong::none ? "" : "Ping-pong", name});
    }
}

void check_layouts(Unit& unit, ByteView image, const Registers& registers) {
    const Chip& chip = unit.chip();
    for (const std::string& warning :
         lint_layouts(chip, image, registers.sets_for(chip, DisplayMode::partial))) {
        unit.recorder.warn(warning);
    }
}

void note_method(Unit& unit, Method method) {
    const std::string name(to_string(method));
    unit.recorder.note({"verified_by", name, "Verified by", name});
}

void note_not_compared(Unit& unit, const WaveformReading& reading, ByteView image) {
    if (const auto gaps = not_compared(unit.chip(), reading, image); !gaps.empty()) {
        unit.recorder.note({"not_verified", gaps, "Not verified", fmt::format("{}", fmt::join(gaps, "; "))});
    }
}

}  // namespace epd
