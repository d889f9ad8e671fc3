#include "core/operations/read_otp.hpp"

#include <algorithm>
#include <iterator>

#include <fmt/format.h>

#include "core/base/ascii.hpp"
#include "core/operations/findings.hpp"
#include "core/operations/golden_crc.hpp"
#include "core/operations/program_user_id.hpp"
#include "core/operations/sensing.hpp"
#include "core/otp/pair.hpp"
#include "core/otp/user_id.hpp"
#include "core/sequences/probes.hpp"
#include "core/system/output_file.hpp"
#include "core/waveform/formats/formats.hpp"
#include "core/waveform/image.hpp"
#include "core/waveform/manifest.hpp"
#include "core/waveform/set_vcom.hpp"

namespace epd {
namespace {

Error differs(Cause cause, const std::string& message) {
    return {Outcome::fail, cause, message, "reject the unit, or check that it belongs to this lot"};
}

bool is_bank_name(const Path& path) {
    return to_lower(path.extension().string()) == ".toml";
}

template <typename Write>
void write_for_station(Write write) {
    try {
        write();
    } catch (const Error& error) {
        throw Error(Outcome::station_error, Cause::output, error.what(), error.hint());
    }
}

void write_dump(Unit& unit, const Path& output, const std::optional<WaveformReading>& reading,
                const DisplayModes& modes) {
    if (!reading || reading->dump.empty()) {
        throw Error(Outcome::unsupported, Cause::waveform_unreadable,
                    "this chip does not put its waveform OTP into readable RAM, so it cannot be dumped",
                    "leave out --output; --compare checks it against a bank as far as the chip allows");
    }
    if (is_bank_name(output)) {
        if (reading->blank()) {
            unit.recorder.warn("the module has no waveform, so the bank that was written cannot be burned");
        }
        const Panel& panel = unit.setup().panel();
        const std::string bank =
            to_manifest(unit.chip(), {.kind = Waveform::Kind::image, .bytes = reading->dump, .modes = modes},
                        {panel.canvas.height, panel.drive});
        write_for_station([&] { write_file(output, bank); });
        return;
    }
    write_reading(output, reading->dump);
    if (const auto warning = lost_modes_warning(unit.chip(), reading->dump, modes)) {
        unit.recorder.warn(*warning);
    }
}

void note_contents(Unit& unit, const std::optional<WaveformReading>& reading, const Registers& registers) {
    const Chip& chip = unit.chip();
    std::optional<bool> blank;
    if (chip.options.waveform_used != 0) {
        blank = (registers.options[0] & chip.options.waveform_used) == 0;
    } else if (reading) {
        blank = reading->blank();
    }
    unit.recorder.note({"ws_blank", blank ? Value{*blank} : Value{}, "Waveform",
                        !blank   ? "cannot be read"
                        : *blank ? "blank"
                                 : "programmed"});
    if (reading && !reading->dump.empty()) {
        const std::string digest = sha256(reading->dump);
        unit.recorder.note({"sha256", digest, reading->blank() ? "" : "SHA-256", digest});
    } else if (chip.has(Feature::waveform_dump)) {
        unit.recorder.note({"sha256"});
    }
}

void compare(Unit& unit, const ReadOtpOptions& options, const std::optional<WaveformReading>& reading,
             const DisplayModes& found_modes) {
    const Chip& chip = unit.chip();
    const Bytes& bank = options.compare->bytes;
    const DisplayModes& modes = options.compare->modes;
    std::vector<std::string> differences = mode_differences(found_modes, modes, bits_in_use(chip, bank));
    const bool modes_differ = !differences.empty();
    if (!reading) {
        note_method(unit, options.expected_crc ? Method::crc : Method::none);
        if (!options.expected_crc && !modes_differ) {
            throw Error(Outcome::unsupported, Cause::waveform_unreadable,
                        "this chip shows neither its waveform OTP nor its LUT, so it cannot be compared",
                        "give a golden unit's CRC with --expect-crc");
        }
    } else {
        const Bytes image =
            options.any_vcom ? bank_with_any_vcom(chip, *reading, bank, modes).value_or(bank) : bank;
        note_method(unit, unit.otp.waveform().method());
        note_not_compared(unit, *reading, image);
        std::ranges::move(compare_waveform(chip, *reading, image).differences,
                          std::back_inserter(differences));
    }
    if (differences.empty()) {
        return;
    }
    unit.recorder.note({"differences", differences});
    if (reading && !modes_differ && bank_with_any_vcom(chip, *reading, bank, modes)) {
        throw Error(Outcome::fail, Cause::waveform_differs,
                    "the waveform differs from the file only in its VCOM",
                    "give --any-vcom for a module that was programmed with --vcom");
    }
    throw differs(Cause::waveform_differs, "the waveform differs from the file: " + summarise(differences));
}

void inspect_waveform(Unit& unit, const ReadOtpOptions& options, const Registers& registers) {
    std::optional<WaveformReading> reading;
    // A chip that marks its bank as used need not be read to say that it is programmed.
    if (options.compare || unit.chip().options.waveform_used == 0) {
        reading = unit.otp.waveform().examine(options.compare ? options.compare->bytes : Bytes{}, registers);
    }
    note_contents(unit, reading, registers);
    if (options.output) {
        write_dump(unit, *options.output, reading, registers.modes(unit.chip()));
    }
    if (options.compare) {
        compare(unit, options, reading, registers.modes(unit.chip()));
    }
    if (options.expected_crc) {
        require_crc(unit, options.expected_crc, "--expect-crc");
    }
}

void check_identity(Unit& unit, const ReadOtpOptions& options, const Registers& registers) {
    const Bytes& id = registers.user_id;
    const std::string shown = describe_id(id) + (is_blank(id) ? " (blank)" : "");
    if (const std::string& label = unit.recorder.attempt().label;
        options.expected_id && !options.expected_id->matches(id, label)) {
        throw differs(Cause::user_id_differs,
                      fmt::format("the user ID is {}, not {}", shown, options.expected_id->describe(label)));
    }
    if (options.id_pattern && !id_matches(*options.id_pattern, id)) {
        const std::string_view why = matches_hex_digits(*options.id_pattern, id)
                                         ? " as text; if it is meant for hex, the pattern must cover all 20 "
                                           "hex digits, padding included, and nothing shorter"
                                         : "";
        throw differs(Cause::user_id_differs, fmt::format("the user ID is {}, which does not match {}{}",
                                                          shown, options.id_pattern->text(), why));
    }
    if (const Bytes version = registers.version(unit.chip());
        options.expected_version && version != options.expected_version) {
        throw differs(Cause::version_differs,
                      fmt::format("the waveform version is {}, not {}", to_hex(version),
                                  to_hex(*options.expected_version)));
    }
}

void require_vcom_within(const Chip& chip, std::uint8_t code, std::string_view name,
                         const std::optional<VcomLimits>& limits) {
    if (const Millivolts volts = vcom_volts(chip, code); limits && !limits->contains(volts)) {
        throw differs(Cause::vcom_out_of_limits, fmt::format("the {} of {} is outside the limits {}", name,
                                                             to_string(volts), describe(*limits)));
    }
}

void inspect(Unit& unit, const ReadOtpOptions& options, const std::optional<VcomLimits>& limits) {
    const Chip& chip = unit.chip();
    // Another chip's RAM would give a dump of the right length and the wrong contents.
    const Registers registers = unit.otp.wake_checked();
    note_vcom(unit, registers.vcom, options.any_vcom ? std::nullopt : limits);
    const std::uint8_t in_use = read_vcom_in_use(unit);
    note_vcom_in_use(unit, in_use, options.any_vcom ? limits : std::nullopt);
    note_slot(unit, vcom_slot(chip, registers));
    if (chip.has(Feature::user_id)) {
        note_user_id(unit, registers.user_id);
    }
    note_options(unit, registers);
    if (chip.has(Feature::init_code)) {
        const Bytes code = unit.otp.read_init_code();
        unit.recorder.note({"init_code", to_hex(code), is_blank(code) ? "" : "Initial code", to_hex(code)});
    }

    inspect_waveform(unit, options, registers);
    if (options.compare || options.expected_crc) {
        ReadOtpOptions same = options;
        same.output.reset();
        check_second_chip(unit, [&] {
            // Its sets drive half of the glass. A VCOM beside them is burned into the first chip alone.
            const bool has_limits = options.any_vcom && limits && vcom_offset(chip);
            const Registers second =
                has_limits ? unit.otp.wake_and_ask_registers()() : unit.otp.known_registers();
            const std::uint8_t second_in_use = has_limits ? read_vcom_in_use(unit) : 0;
            inspect_waveform(unit, same, second);
            if (has_limits) {
                require_vcom_within(chip, second_in_use, "VCOM in use", limits);
            }
        });
    }
    check_identity(unit, options, registers);
    require_vcom_within(chip, options.any_vcom ? in_use : registers.vcom,
                        options.any_vcom ? "VCOM in use" : "stored VCOM", limits);
}

}  // namespace

void write_reading(const Path& output, ByteView bytes) {
    write_for_station([&] { formats::write_image(output, bytes); });
}

Operation read_otp(const Setup& setup, const ReadOtpOptions& options) {
    setup.require(Feature::waveform_check);
    setup.require_readback("reading the OTP");
    if (options.expected_id || options.id_pattern) {
        setup.require(Feature::user_id);
    }
    if (options.expected_version) {
        check_version(setup.chip(), *options.expected_version);
    }
    if (options.any_vcom && !options.compare) {
        throw invalid("--any-vcom says how to compare, and there is nothing to compare with",
                      "give the bank with --compare");
    }
    if (options.expected_crc) {
        check_golden_crc(setup, options.expected_crc);
    }
    if (options.output) {
        setup.require(Feature::waveform_dump);
        if (!is_bank_name(*options.output)) {
            formats::check_image_name(*options.output);
        }
        check_writable(*options.output);
    }
    const auto limits = options.min || options.max
                            ? std::optional{vcom_limits(setup, options.min, options.max)}
                            : std::nullopt;
    return {.run = [options, limits](Unit& unit) { inspect(unit, options, limits); },
            .needs_label = options.expected_id && options.expected_id->uses_label()};
}

Operation crc(const Setup& setup, const std::optional<Bytes>& expected) {
    check_golden_crc(setup, expected);
    return {.run = [expected](Unit& unit) {
        unit.otp.wake_checked();
        require_crc(unit, expected, "");
        if (expected) {
            check_second_chip(unit, [&] { require_crc(unit, expected, ""); });
        }
    }};
}

}  // namespace epd
