#include "core/otp/waveform_readings.hpp"

#include <algorithm>

#include "core/sequences/probes.hpp"

namespace epd {
namespace {

// A stray burn begins at the first byte.
constexpr std::size_t sample_size = 32;

/// A line that nothing drives reads as 00 or FF. Derived: a chip with nothing to say repeats its status byte,
/// as a real SSD1675A is reported to after the end of a set.
bool could_be_no_answer(ByteView crc) {
    constexpr unsigned flags = status_bit::hv_not_ready | status_bit::vci_low | status_bit::busy;
    constexpr unsigned status_with_no_flag = 0x01;
    const unsigned byte = crc.front();
    return crc.back() == byte && (byte == 0x00 || byte == 0xFF || (byte & ~flags) == status_with_no_flag);
}

}  // namespace

bool WaveformReadings::could_dump() const {
    return link_.chip().has(Feature::waveform_dump) && link_.chip_state().dumps() != false;
}

void WaveformReadings::note_dump(bool arrived) {
    if (arrived) {
        link_.chip_state().note_dumps(true);
        return;
    }
    // One garbled command must not lower the standard for this unit.
    enable_clock(link_);
    if (dumps()) {
        static_cast<void>(dump_waveform(link_, 0, sample_size)());
    } else if (!proven(link_, try_dump_waveform(link_, 0, sample_size))()) {
        link_.chip_state().note_dumps(false);
        return;
    }
    throw unreliable_link("0x31 loaded the waveform OTP only at the second try");
}

std::optional<Bytes> WaveformReadings::dump(std::size_t offset, std::size_t count) {
    if (!could_dump()) {
        return std::nullopt;
    }
    enable_clock(link_);
    auto bytes = proven(link_, try_dump_waveform(link_, offset, count))();
    note_dump(bytes.has_value());
    return bytes;
}

Method WaveformReadings::method() {
    if (dumps() || dump(0, sample_size)) {
        return Method::dump;
    }
    return link_.chip_state().lut_shown() > 0 ? Method::sets : Method::none;
}

Pending<std::optional<Bytes>> WaveformReadings::ask_part(std::size_t offset, std::size_t count,
                                                         bool clock_is_on) {
    if (known_.reading && dumps()) {
        return [bytes = to_bytes(std::span(known_.reading->dump).subspan(offset, count))] { return bytes; };
    }
    if (!could_dump()) {
        return [] { return std::nullopt; };
    }
    if (!clock_is_on) {
        enable_clock(link_);
    }
    return [this, asked = proven(link_, ask_twice("the waveform OTP",
                                                  [&] { return try_dump_waveform(link_, offset, count); }))] {
        auto bytes = asked();
        note_dump(bytes.has_value());
        return bytes;
    };
}

std::optional<WaveformReading> WaveformReadings::read(ByteView image, const Registers& registers) {
    const Chip& chip = link_.chip();
    if (auto bytes = dump(0, chip.waveform.image_size())) {
        return WaveformReading{.dump = std::move(*bytes)};
    }
    const std::size_t shown = link_.chip_state().lut_shown();
    if (shown == 0) {
        return std::nullopt;
    }
    WaveformReading reading{.probes = probes_for(chip, image, registers.sets_for(chip, DisplayMode::partial)),
                            .mask = readable_part_of_set(chip, shown)};
    if (!is_blank(image) && !shows_any_set(chip, reading, image)) {
        throw Error(
            Outcome::unsupported, Cause::waveform_unreadable,
            "this chip shows only the sets that it loads, and no temperature selects any set of this image",
            "check the image's temperature ranges with 'epdflash ws show'");
    }
    std::vector<Pending<Bytes>> asked;
    for (const SetProbe& probe : reading.probes) {
        load_temperature(link_, {Sensor::forced, probe.temperature});
        asked.push_back(ask_selected_set(link_, probe.mode, shown));
    }
    check_link(link_);
    for (std::size_t i = 0; i < asked.size(); ++i) {
        reading.probes[i].set = asked[i]();
    }
    return reading;
}

std::optional<WaveformReading> WaveformReadings::examine(ByteView image, const Registers& registers) {
    auto reading = read(image, registers);
    if (!reading) {
        return std::nullopt;
    }
    const Chip& chip = link_.chip();
    const auto held =
        image.empty() ? std::nullopt : bank_with_any_vcom(chip, *reading, image, registers.modes(chip));
    // A VCOM that is not the image's own could be a flipped bit too.
    const bool as_hoped = reading->blank() || (held && std::ranges::equal(*held, image));
    if (!as_hoped && read(image, registers) != reading) {
        throw unreliable_link("two readings of the waveform OTP differ");
    }
    remember(*reading, held.value_or(reading->dump));
    return reading;
}

std::optional<WaveformReading> WaveformReadings::known(ByteView image, const Registers& registers) const {
    if (!known_.reading || dumps()) {
        return known_.reading;
    }
    const Chip& chip = link_.chip();
    const auto same_load = [](const SetProbe& a, const SetProbe& b) {
        return a.temperature == b.temperature && a.candidates == b.candidates;
    };
    const auto needed = probes_for(chip, image, registers.sets_for(chip, DisplayMode::partial));
    return std::ranges::equal(needed, known_.reading->probes, same_load) ? known_.reading : std::nullopt;
}

void WaveformReadings::remember(const WaveformReading& reading, ByteView holds) {
    known_.reading = reading;
    if (reading.blank() || !holds.empty()) {
        recorder_.saw_otp("waveform_sha256", reading.blank() ? "blank" : sha256(holds));
    }
}

Bytes WaveformReadings::sample(DisplayMode mode) {
    if (auto bytes = dump(0, sample_size)) {
        return std::move(*bytes);
    }
    if (const std::size_t shown = link_.chip_state().lut_shown(); shown > 0) {
        load_temperature(link_, {Sensor::forced, room_temperature});
        return proven(link_, ask_selected_set(link_, mode, shown))();
    }
    return link_.chip().has(Feature::crc) ? proven(link_, ask_crc(link_))() : Bytes{};
}

Bytes WaveformReadings::sure_sample(DisplayMode mode) {
    if (auto bytes = ask_part(0, sample_size)()) {
        return std::move(*bytes);
    }
    Bytes first = sample(mode);
    if (sample(mode) != first) {
        throw unreliable_link("two readings of the waveform OTP differ");
    }
    return first;
}

ChipCrc WaveformReadings::read_crc(const std::optional<Bytes>& expected, bool once) {
    const auto calculate = [&](CrcRam ram) { return proven(link_, ask_crc(link_, ram))(); };
    const bool loads_into_ram = dumps() || dump(0, sample_size);
    const Bytes value = calculate({});
    // A bit flipped on its way into the RAM must neither fail a unit nor become the golden value.
    if (!once && value != expected && calculate({}) != value) {
        throw unreliable_link("two calculations of the CRC differ");
    }
    // A chip that does answer shows it by another answer.
    if (could_be_no_answer(value) && calculate({.rest = 0xA5}) == value) {
        return {.zero = is_blank(value)};
    }
    // Had 0x31 done nothing, this would be a CRC of our own filling, and the same on every unit.
    if (!loads_into_ram && calculate({.first_row = 0xA5}) != value) {
        return {};
    }
    return {value};
}

}  // namespace epd
