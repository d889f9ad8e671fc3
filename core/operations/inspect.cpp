#include "core/operations/inspect.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "core/operations/findings.hpp"
#include "core/operations/vcom.hpp"
#include "core/otp/user_id.hpp"
#include "core/sequences/probes.hpp"
#include "core/system/output_file.hpp"
#include "core/waveform/forms/forms.hpp"
#include "core/waveform/image.hpp"

namespace epd {
namespace {

Error differs(std::string cause, const std::string& message) {
    return {Outcome::fail, std::move(cause), message,
            "reject the unit, or check that it belongs to this lot"};
}

/// Returns how the waveform differs from the one to compare with.
std::vector<std::string> read_waveform(Unit& unit, const ReadOtpOptions& options,
                                       const Registers& registers) {
    const Chip& chip = unit.chip();
    Link& link = unit.link();
    const auto note_blank = [&](bool blank) {
        unit.scribe.note({"ws_blank", blank, "Waveform", blank ? "blank" : "programmed"});
    };
    if (!chip.has(Feature::waveform_dump)) {
        note_blank((registers.options[0] & chip.options.waveform_used) == 0);
        if (!options.compare) {
            return {};
        }
        note_not_compared(unit, options.compare->bytes);
        return unit.otp.examine_waveform(options.compare->bytes).differences;
    }
    enable_clock(link);
    const Bytes image = proven(link, ask_twice("the waveform OTP", [&] {
                                   return dump_waveform(link, 0, chip.waveform.image_size());
                               }))();
    disable_clock(link);
    unit.otp.remember_waveform(image);
    note_blank(is_blank(image));
    unit.scribe.note({"sha256", sha256(image), is_blank(image) ? "" : "SHA-256", sha256(image)});
    if (options.output) {
        try {
            forms::write_image(*options.output, image);
        } catch (const Error& error) {
            throw Error(Outcome::station_error, "output", error.what(), error.hint());
        }
    }
    return options.compare ? describe_differences(chip, image, options.compare->bytes)
                           : std::vector<std::string>{};
}

void inspect(Unit& unit, const ReadOtpOptions& options, const std::optional<VcomLimits>& limits) {
    const Chip& chip = unit.chip();
    unit.module.wake();
    // Another chip's RAM would give a dump of the right length and the wrong contents.
    if (const Identity identity = probe_identity(unit.link()); !identity.mismatch.empty()) {
        unit.scribe.warn(
            fmt::format("the chip does not look like the profile's {}: {}", chip.title, identity.mismatch));
    }
    const Registers registers = unit.otp.read_registers();
    note_vcom(unit, registers.vcom, limits);
    note_slot(unit, vcom_slot(chip, registers));
    if (chip.has(Feature::user_id)) {
        note_user_id(unit, registers.user_id);
    }
    note_options(unit, registers);
    if (chip.has(Feature::init_code)) {
        const Bytes code = unit.otp.read_init_code();
        unit.scribe.note({"init_code", to_hex(code), is_blank(code) ? "" : "Initial code", to_hex(code)});
    }

    if (const auto differences = read_waveform(unit, options, registers); !differences.empty()) {
        unit.scribe.note({"differences", differences});
        throw differs("waveform-differs", "the waveform differs from the file: " + summarise(differences));
    }
    if (!options.expected_ids.empty() && std::ranges::count(options.expected_ids, registers.user_id) == 0) {
        throw differs("user-id-differs",
                      fmt::format("the user ID is {}, not {}", describe_id(registers.user_id),
                                  describe_id(options.expected_ids.front())));
    }
    if (const Millivolts volts = vcom_volts(chip, registers.vcom); limits && !limits->contains(volts)) {
        throw differs("vcom-out-of-limits", fmt::format("the stored VCOM of {} is outside the limits {}",
                                                        to_string(volts), describe(*limits)));
    }
}

}  // namespace

Operation read_otp(const Setup& setup, const ReadOtpOptions& options) {
    setup.require(Feature::waveform_check);
    setup.require_readback("reading the OTP");
    if (!options.expected_ids.empty()) {
        setup.require(Feature::user_id);
    }
    if (options.output) {
        setup.require(Feature::waveform_dump);
        forms::check_image_name(*options.output);
        check_writable(*options.output);
    }
    const auto limits = options.min || options.max
                            ? std::optional{vcom_limits(setup, options.min, options.max)}
                            : std::nullopt;
    return {.run = [options, limits](Unit& unit) { inspect(unit, options, limits); }};
}

Operation crc(const Setup& setup, const std::optional<Bytes>& expected) {
    setup.require(Feature::crc);
    setup.require_readback("the CRC");
    if (expected && expected->size() != 2) {
        throw invalid(fmt::format("{} is not a CRC", to_hex(*expected)),
                      "give the four hex digits that a golden unit shows");
    }
    return {.run = [expected](Unit& unit) {
        const auto calculate = [&] {
            unit.module.wake();
            return unit.otp.read_crc();
        };
        const Bytes value = calculate();
        // A bit flipped on its way into the RAM must neither fail a unit nor become the golden value.
        if (value != expected && calculate() != value) {
            throw unreliable_link("two calculations of the CRC differ");
        }
        note_crc(unit, value);
        if (expected && value != *expected) {
            throw differs("crc-differs",
                          fmt::format("the CRC is {}, not {}", to_hex(value), to_hex(*expected)));
        }
    }};
}

}  // namespace epd
