#include "core/operations/lut.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "core/sequences/probes.hpp"
#include "core/waveform/image.hpp"
#include "core/waveform/set_vcom.hpp"

namespace epd {
namespace {

Drive drive_of(const Chip& chip, ByteView set) {
    return {to_bytes(set.first(chip.waveform.lut_size)), drive_registers_of(chip, set)};
}

Pending<Temperature> measure(Unit& unit, const LutChoice& choice) {
    const TemperatureSource& source = choice.temperature;
    load_temperature(unit.link(), source);
    if (source.sensor == Sensor::forced) {
        return [forced = unit.chip().held(source.forced)] { return forced; };
    }
    return [&unit, needed = choice.needs_reading, asked = ask_temperature(unit.link())] {
        const auto temperature = asked();
        if (!temperature && needed) {
            check_link(unit.link());
            throw Error(
                Outcome::fail, Cause::no_temperature,
                "the temperature sensor gave no reading, so the set to sense VCOM with cannot be chosen",
                "reject the unit; if it has no such sensor, set 'sensor' or 'temperature_c' in the profile");
        }
        if (temperature) {
            require_sound_sensor(unit.chip(), temperature->celsius());
        } else {
            unit.recorder.warn(
                "the temperature sensor gave no reading, so the set for the highest temperature applies");
        }
        return temperature.value_or(unit.chip().hottest());
    };
}

/// The parameters of each 0x37 that comes before the load.
std::vector<Bytes> options_before_load(const Panel& panel, const LutChoice& choice) {
    std::vector<Bytes> written;
    for (const Instruction& instruction : panel.extra_init) {
        if (choice.follows_init && instruction.op == Op::write_options) {
            written.push_back(instruction.data);
        }
    }
    return written;
}

/// The sets that the module searches.
SetBits own_candidates(Unit& unit, const LutChoice& choice) {
    Registers registers = unit.otp.known_registers();
    for (const Bytes& options : options_before_load(unit.setup().panel(), choice)) {
        std::copy_n(options.begin(), std::min(options.size(), registers.options.size()),
                    registers.options.begin());
    }
    return registers.sets_for(unit.chip(), choice.mode);
}

Error no_own_set(Unit& unit, const LutChoice& choice, Temperature temperature) {
    const bool replaced = !options_before_load(unit.setup().panel(), choice).empty();
    return {Outcome::unsupported, Cause::no_waveform,
            fmt::format("there is no LUT: the module's OTP has no {}waveform for {}{}",
                        choice.mode == DisplayMode::partial ? "display mode 2 " : "", to_string(temperature),
                        replaced ? ", with the modes that the 0x37 in the profile's init gives it" : ""),
            how_to_get_lut(unit.chip())};
}

/// Nothing on a chip that cannot be dumped.
std::optional<Drive> dumped_drive(Unit& unit, const LutChoice& choice, const Pending<Temperature>& measured) {
    const Chip& chip = unit.chip();
    const WaveformLayout& layout = chip.waveform;
    WaveformReadings& otp = unit.otp.waveform();
    const auto table = otp.ask_part(layout.ranges_offset(), layout.ranges * layout.range_size)();
    if (!table) {
        return std::nullopt;
    }
    const Temperature temperature = measured();
    const auto set = select_set(chip, decode_ranges(chip, *table), temperature, own_candidates(unit, choice));
    if (!set) {
        throw no_own_set(unit, choice, temperature);
    }
    Drive drive = drive_of(chip, otp.ask_part(*set * layout.set_size, layout.set_size, true)().value());
    drive.index = *set;
    return drive;
}

/// For a chip that shows only the set that it has loaded.
Drive loaded_drive(Unit& unit, const LutChoice& choice, Temperature temperature) {
    const Chip& chip = unit.chip();
    Link& link = unit.link();
    const std::size_t shown = unit.link().chip_state().lut_shown();
    // Finding out what 0x33 shows may have taken a reset.
    if (shown > chip.waveform.lut_size) {
        load_temperature(link, {Sensor::forced, temperature});
    }
    for (const Bytes& options : options_before_load(link.panel(), choice)) {
        link.send(Op::write_options, options);
    }
    const Bytes set =
        proven(link, ask_twice("the LUT", [&] { return ask_selected_set(link, choice.mode, shown); }))();
    if (is_blank(set)) {
        throw no_own_set(unit, choice, temperature);
    }
    Drive drive = drive_of(chip, set);
    if (shown < chip.waveform.set_size) {
        std::erase_if(drive.registers, [](const auto& entry) { return entry.first != Op::write_vcom; });
        drive.own_set_at = temperature;
    }
    return drive;
}

Drive host_drive(Unit& unit, const Waveform& waveform, const LutChoice& choice) {
    const Chip& chip = unit.chip();
    if (!waveform.notes.empty()) {
        unit.recorder.note(
            {"notes", waveform.notes, "Note", fmt::format("{}", fmt::join(waveform.notes, "\n"))});
    }
    if (waveform.kind == Waveform::Kind::set) {
        return drive_of(chip, waveform.bytes);
    }
    const Temperature temperature = measure(unit, choice)();
    if (choice.needs_modes) {
        require_modes(chip, waveform, temperature, Outcome::refused);
    }
    const auto set = choose_set(chip, waveform.bytes, waveform.modes, choice.mode, temperature);
    if (!set) {
        const std::string_view kind = !waveform.modes.has_both_among(bits_in_use(chip, waveform)) ? ""
                                      : choice.mode == DisplayMode::full ? "display mode 1 "
                                                                         : "display mode 2 ";
        throw Error(
            Outcome::unsupported, Cause::no_waveform,
            fmt::format("there is no LUT: the given bank has no {}set for {}", kind, to_string(temperature)),
            "widen its ranges, or give one set with --lut");
    }
    Drive drive = drive_of(chip, set_of(chip, waveform.bytes, *set));
    drive.index = *set;
    return drive;
}

}  // namespace

std::string how_to_get_lut(const Chip& chip) {
    return chip.has(Feature::waveform_burn) ? "give one with --lut, or burn one first with program-ws-otp"
                                            : "give one with --lut";
}

void require_modes(const Chip& chip, const Waveform& bank, Temperature temperature, Outcome outcome) {
    if (const SetBits sets = sets_in_doubt(chip, bank.bytes, bank.modes, temperature); sets != 0) {
        throw Error(outcome, Cause::modes_unknown,
                    fmt::format("{} each cover {} and nothing states their display modes, so it is not known "
                                "which of them is to get the VCOM",
                                name_sets(sets), to_string(temperature)),
                    "name the partial sets with --mode2-sets LIST, or give --mode2-sets none; read-otp shows "
                    "those of a finished module");
    }
}

LutChoice choose_lut(const Setup& setup, std::optional<Waveform> given, std::optional<Temperature> forced,
                     DisplayMode mode) {
    LutChoice choice{
        .host = std::move(given),
        .temperature = forced ? TemperatureSource{Sensor::forced, *forced} : setup.panel().temperature,
        .mode = mode,
        .follows_init = true};
    // The profile's LUT is its full refresh, unless it has sets for mode 2.
    if (const auto& lut = setup.panel().lut;
        !choice.host && lut && (mode == DisplayMode::full || lut->modes.mode_2_sets.value_or(0) != 0)) {
        choice.host = lut;
    }
    if (choice.host && !choice.is_one_set() && choice.temperature.sensor != Sensor::forced) {
        setup.require_readback("choosing a set of a bank by temperature");
    }
    return choice;
}

std::optional<Drive> own_drive(Unit& unit, const LutChoice& choice) {
    // Loading a set changes what the registers show.
    static_cast<void>(unit.otp.known_registers());
    const Pending<Temperature> measured = measure(unit, choice);
    if (auto drive = dumped_drive(unit, choice, measured)) {
        return drive;
    }
    const Temperature temperature = measured();
    if (unit.link().chip_state().lut_shown() > 0) {
        return loaded_drive(unit, choice, temperature);
    }
    // The probe's pattern must not drive the glass if no set is loaded over it.
    unit.link().send(Op::write_lut, Bytes(unit.chip().waveform.lut_size));
    return std::nullopt;
}

Drive fetch_drive(Unit& unit, const LutChoice& choice) {
    if (choice.host) {
        return host_drive(unit, *choice.host, choice);
    }
    if (auto drive = own_drive(unit, choice)) {
        return std::move(*drive);
    }
    throw unsupported(
        "this chip shows neither its waveform OTP nor its LUT, so its own set cannot be used here",
        "give the module's waveform with --lut");
}

std::uint8_t read_vcom_in_use(Unit& unit) {
    const std::uint8_t burned = unit.otp.known_registers().vcom;
    if (!vcom_offset(unit.chip())) {
        return burned;
    }
    Link& link = unit.link();
    // Twice, so that one garbled command cannot leave the burned value standing.
    return proven(link, ask_twice("the VCOM in use", [&]() -> Pending<std::uint8_t> {
                      load_temperature(link, link.panel().temperature);
                      if (link.panel().temperature.sensor == Sensor::forced) {
                          load_lut_from_otp(link, DisplayMode::full);
                      }
                      return [asked = link.ask(Op::read_options, 2)] { return asked().at(1); };
                  }))();
}

}  // namespace epd
