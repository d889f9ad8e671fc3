#include "core/operations/lut.hpp"

#include <fmt/format.h>

#include "core/sequences/probes.hpp"
#include "core/waveform/image.hpp"

namespace epd {
namespace {

Drive drive_of(const Chip& chip, ByteView set) {
    return {to_bytes(set.first(chip.waveform.lut_size)), drive_registers_of(chip, set)};
}

Later<Temperature> measure(Unit& unit, const LutChoice& choice) {
    const TemperatureSource& source = choice.temperature;
    load_temperature(unit.link(), source);
    if (source.sensor == Sensor::forced) {
        return [forced = source.forced] { return forced; };
    }
    return [&unit, needed = choice.needs_reading, asked = ask_temperature(unit.link())] {
        const auto temperature = asked();
        if (!temperature && needed) {
            check_link(unit.link());
            throw Error(
                Outcome::fail, "no-temperature",
                "the temperature sensor gave no reading, so the set to sense VCOM with cannot be chosen",
                "reject the unit; if it has no such sensor, set 'sensor' or 'temperature_c' in the profile");
        }
        if (!temperature) {
            unit.scribe.warn(
                "the temperature sensor gave no reading, so the set for the highest temperature applies");
        }
        return temperature.value_or(Temperature::highest());
    };
}

Error no_own_set(Temperature temperature, DisplayMode mode) {
    return {Outcome::unsupported, "no-waveform",
            fmt::format("there is no LUT: the module's OTP has no {}waveform for {}",
                        mode == DisplayMode::partial ? "display mode 2 " : "", to_string(temperature)),
            "give one with --lut, or burn one first with program-ws-otp"};
}

/// Part of the module's own image, from what is known of it or else from the chip. Nothing if 0x31 is
/// ignored.
Later<std::optional<Bytes>> own_bytes(Unit& unit, std::size_t offset, std::size_t count) {
    if (const auto& image = unit.otp.known_waveform()) {
        return [bytes = to_bytes(std::span(*image).subspan(offset, count))] { return bytes; };
    }
    enable_clock(unit.link());
    return proven(unit.link(), ask_twice("the waveform OTP",
                                         [&] { return try_dump_waveform(unit.link(), offset, count); }));
}

/// Nothing if 0x31 is ignored.
Later<std::optional<std::size_t>> own_set(Unit& unit, const LutChoice& choice) {
    const Chip& chip = unit.chip();
    const std::uint64_t candidates = unit.otp.known_registers().sets_for(chip, choice.mode);
    const Later<Temperature> measured = measure(unit, choice);
    const auto asked = own_bytes(unit, chip.waveform.ranges_offset(), chip.waveform.ranges * 3);
    return [&chip, mode = choice.mode, candidates, measured, asked]() -> std::optional<std::size_t> {
        const auto table = asked();
        const Temperature temperature = measured();
        if (!table) {
            return std::nullopt;
        }
        if (const auto set = select_set(chip, decode_ranges(*table), temperature, candidates)) {
            return set;
        }
        throw no_own_set(temperature, mode);
    };
}

/// For a chip with no 0x31.
Drive own_lut(Unit& unit, const LutChoice& choice) {
    const Later<Temperature> measured = measure(unit, choice);
    Bytes lut = proven(unit.link(), ask_twice("the LUT", [&] { return ask_selected_lut(unit.link()); }))();
    const Temperature temperature = measured();
    if (is_blank(lut)) {
        throw no_own_set(temperature, DisplayMode::full);
    }
    return {.lut = std::move(lut), .own_set_at = temperature};
}

Drive host_drive(Unit& unit, const Waveform& waveform, const LutChoice& choice) {
    const Chip& chip = unit.chip();
    if (!waveform.notes.empty()) {
        unit.scribe.note(
            {"notes", waveform.notes, "Note", fmt::format("{}", fmt::join(waveform.notes, "\n"))});
    }
    if (waveform.kind == Waveform::Kind::set) {
        return drive_of(chip, waveform.bytes);
    }
    const Temperature temperature = measure(unit, choice)();
    const auto set = select_set(chip, ranges_of(chip, waveform.bytes), temperature);
    if (!set) {
        throw Error(Outcome::unsupported, "no-waveform",
                    fmt::format("there is no LUT: the given bank has no set for {}", to_string(temperature)),
                    "widen its ranges, or give one set with --lut");
    }
    return drive_of(chip, set_of(chip, waveform.bytes, *set));
}

}  // namespace

LutChoice choose_lut(const Setup& setup, std::optional<Waveform> given, std::optional<Temperature> forced,
                     DisplayMode mode) {
    LutChoice choice{
        .host = std::move(given),
        .temperature = forced ? TemperatureSource{Sensor::forced, *forced} : setup.panel().temperature,
        .mode = mode};
    // The profile's LUT is its full refresh.
    if (!choice.host && mode == DisplayMode::full) {
        choice.host = setup.panel().lut;
    }
    if (choice.host && !choice.is_one_set() && choice.temperature.sensor != Sensor::forced) {
        setup.require_readback("choosing a set of a bank by temperature");
    }
    return choice;
}

Drive fetch_drive(Unit& unit, const LutChoice& choice) {
    const Chip& chip = unit.chip();
    if (choice.host) {
        return host_drive(unit, *choice.host, choice);
    }
    if (!chip.has(Feature::waveform_dump)) {
        return own_lut(unit, choice);
    }
    const std::size_t size = chip.waveform.set_size;
    const auto index = own_set(unit, choice)();
    const auto set = index ? own_bytes(unit, *index * size, size)() : std::nullopt;
    if (!set) {
        throw Error(Outcome::station_error, "otp-not-loaded",
                    "the chip ignored 0x31, so its own LUT cannot be read", "give one with --lut");
    }
    return drive_of(chip, *set);
}

Later<void> ask_own_set_check(Unit& unit, const LutChoice& choice) {
    if (!unit.setup().readable()) {
        load_temperature(unit.link(), choice.temperature);
        unit.scribe.warn(
            "nothing can be read on this link, so whether the module has a waveform of its own is not known");
    } else if (!unit.chip().has(Feature::waveform_dump)) {
        static_cast<void>(own_lut(unit, choice));
    } else {
        return [&unit, asked = own_set(unit, choice)] {
            if (!asked()) {
                unit.scribe.warn(
                    "the chip ignored 0x31, so whether it has a waveform for this temperature is not known");
            }
        };
    }
    return [] {};
}

}  // namespace epd
