#include "core/operations/read_lut.hpp"

#include <fmt/format.h>

#include "core/operations/lut.hpp"
#include "core/operations/read_otp.hpp"
#include "core/system/output_file.hpp"
#include "core/waveform/complete.hpp"
#include "core/waveform/formats/formats.hpp"
#include "core/waveform/framing.hpp"
#include "core/waveform/lut.hpp"

namespace epd {
namespace {

Bytes as_file(Unit& unit, const Drive& drive) {
    const Chip& chip = unit.chip();
    Bytes set = drive.lut;
    store_drive_registers(chip, drive.registers, set);
    if (!drive.own_set_at && !set_may_be_framed(chip, set)) {
        return set;
    }
    const auto vcom = drive.registers.find(Op::write_vcom);
    unit.recorder.warn(fmt::format(
        "this is the LUT without its voltages{}; --lut takes them from the profile, or else the chip's "
        "defaults",
        vcom == drive.registers.end()
            ? ""
            : fmt::format(", of which only the VCOM of {} can be read (give it to draw as --vcom)",
                          to_string(vcom_volts(chip, vcom->second.front())))));
    return drive.lut;
}

void read_loaded_lut(Unit& unit, const ReadLutOptions& options) {
    const Chip& chip = unit.chip();
    // Another chip would give bytes of the right length and the wrong meaning.
    unit.otp.wake_checked();
    const auto drive =
        own_drive(unit, {.temperature = options.at ? TemperatureSource{Sensor::forced, *options.at}
                                                   : unit.setup().panel().temperature,
                         .mode = options.mode});
    if (!drive) {
        throw Error(
            Outcome::unsupported, Cause::waveform_unreadable,
            "this chip shows neither its waveform OTP nor its LUT",
            "ask the module's maker for the waveform; 'epdflash doctor' says what this chip can show");
    }
    const Temperature at =
        chip.held(options.at ? *options.at : ask_temperature(unit.link())().value_or(chip.hottest()));
    const Bytes file = as_file(unit, *drive);
    const bool whole = file.size() > drive->lut.size();
    const bool numbered = unit.otp.waveform().dumps();
    unit.recorder.note({"at_c", at.celsius(), "Temperature", to_string(at)});
    unit.recorder.note({"kind", whole ? "set" : "lut", "Waveform",
                        fmt::format("{}, {} bytes, {} frames",
                                    !whole     ? "a LUT"
                                    : numbered ? fmt::format("set {}", drive->index)
                                               : "a set",
                                    file.size(), decode_lut(chip, drive->lut, options.mode).frames())});
    unit.recorder.note({"set", numbered ? Value{static_cast<std::int64_t>(drive->index)} : Value{}});
    unit.recorder.note({"size", static_cast<std::int64_t>(file.size())});
    unit.recorder.note({"bytes", to_hex(file)});
    unit.recorder.note({"sha256", sha256(file), "SHA-256", sha256(file)});
    if (options.output) {
        Bytes written;
        if (lut_may_be_framed(chip, file)) {
            unit.recorder.warn("the LUT begins like the opcode 0x32, so the file has that opcode before it");
            written.push_back(low_byte(Op::write_lut));
        }
        append(written, file);
        write_reading(*options.output, written);
        unit.recorder.note({"output", options.output->string(), "Written", options.output->string()});
    }
}

}  // namespace

Operation read_lut(const Setup& setup, const ReadLutOptions& options) {
    setup.require(Feature::waveform_check);
    setup.require_readback("reading a LUT");
    if (options.mode == DisplayMode::partial) {
        setup.require(Feature::display_modes);
    }
    if (options.output) {
        formats::check_image_name(*options.output);
        check_writable(*options.output);
    }
    return {.run = [options](Unit& unit) { read_loaded_lut(unit, options); }};
}

}  // namespace epd
