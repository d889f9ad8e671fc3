// What the engine takes from field reports or sibling chips, tried on this chip as far as that can be done
// without burning.

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "core/operations/doctor/jig_checks.hpp"
#include "core/otp/waveform_readings.hpp"
#include "core/sequences/probes.hpp"
#include "core/sequences/ram.hpp"

namespace epd {
namespace {

using Result = Check::Result;

Error not_as_assumed(const std::string& message) {
    return {Outcome::station_error, Cause::assumption, message,
            "burn nothing yet: try another module, and if it is the same, report it with the output of "
            "doctor --json"};
}

void note_lut_register(const Chip& chip, std::size_t shown, JigReport& report) {
    const std::vector<const Chip*> siblings = siblings_of(chip);
    const std::string rivals =
        siblings.empty() ? "" : fmt::format(", and an {} has the same", titles_of(siblings));
    report.note("command-0x33", shown > 0 ? Result::ok : Result::warning,
                shown > 0 ? fmt::format("shows a LUT of {} bytes", chip.waveform.lut_size)
                          : "no answer, so only the RAM's size tells the chips apart" + rivals);
    if (shown == 0) {
        report.note_trait("no-0x33",
                          "the LUT cannot be read back, so it is not checked before VCOM is sensed");
    } else if (shown > chip.waveform.lut_size) {
        report.note_trait("lut-is-set",
                          "0x33 shows a whole set, voltages included; the line need do nothing");
    }
}

/// Returns whether the chip is the profile's.
bool check_family(Link& link, JigReport& report) {
    const Chip& chip = link.chip();
    reset(link);
    check_link(link);
    if (link.chip_state().reads_stay()) {
        report.note_trait(
            "read-stays",
            "the RAM is read a byte at a time, so a waveform burn takes longer, and VPP is on for longer");
    }
    const Identity identity = link.chip_state().identify(Depth::whole)();
    if (identity.mismatch.empty()) {
        report.chip = &chip;
        report.note("chip", Result::ok,
                    fmt::format("{}: its RAM holds {}x{} pixels", chip.title, chip.sources, chip.gates));
        note_lut_register(chip, link.chip_state().lut_shown(), report);
        return true;
    }
    const std::vector<const Chip*>& found = identity.candidates;
    report.chip = found.empty() ? nullptr : found.front();
    report.fail("chip", "",
                Error(Outcome::refused, Cause::wrong_chip, wrong_chip(link, identity.mismatch).what(),
                      report.chip != nullptr ? fmt::format("choose a panel with an {}", titles_of(found))
                                             : "this chip is not one that epdflash knows"));
    return false;
}

void check_registers(Link& link, JigReport& report) {
    reset(link);
    const Registers stored = read_registers(link);
    report.note("registers", Result::ok,
                fmt::format("after a reset: status {:02X}, VCOM {:02X}, options {}{}{}", read_status(link),
                            stored.vcom, to_hex(stored.options), stored.user_id.empty() ? "" : ", user ID ",
                            to_hex(stored.user_id)));

    Registers written = stored;
    written.vcom = stored.vcom == 0x48 ? 0x44 : 0x48;
    written.options.back() ^= 0x05U;
    link.send(Op::write_vcom, {written.vcom});
    link.send(Op::write_options, written.options);
    if (!written.user_id.empty()) {
        written.user_id.back() ^= 0x05U;
        link.send(Op::write_user_id, written.user_id);
    }
    const Registers shown = read_registers(link);
    if (shown.vcom == written.vcom) {
        report.note("0x2d-follows-0x2c", Result::ok, "0x2D shows the VCOM register");
    } else {
        report.fail("0x2d-follows-0x2c", "",
                    not_as_assumed("0x2D does not show the VCOM register, so a sensed value cannot be read"));
    }
    const bool follows = shown.burned_together() == written.burned_together();
    report.note("staged-registers", follows ? Result::ok : Result::warning,
                follows ? "options and user ID can be read back before they are burned"
                        : "options and user ID cannot be read back before they are burned, only after");
    reset(link);
    if (read_registers(link) != stored) {
        report.fail(
            "reset-reloads", "",
            not_as_assumed("a reset does not reload the registers from OTP, so no burn can be verified"));
    } else if (stored.vcom == 0 && is_blank(stored.burned_together())) {
        report.note(
            "reset-reloads", Result::skipped,
            "a reset clears the registers; only a programmed module can show that it loads them from OTP");
    } else {
        report.note("reset-reloads", Result::ok, "a reset reloads the registers from OTP");
    }
    if (link.chip().sequences == Sequences::ssd1607 && stored.vcom != 0) {
        link.send(Op::soft_reset);
        link.await({"the software reset"});
        if (read_registers(link).vcom != stored.vcom) {
            report.note_trait("soft-reset-clears",
                              "0x12 clears the burned VCOM, so firmware must not send it; epdflash does not");
        }
    }
}

void note_access(const Chip& chip, Method method, bool has_crc, JigReport& report) {
    const bool may_dump = chip.has(Feature::waveform_dump);
    if (method == Method::dump) {
        report.note("command-0x31", Result::ok, "loads the waveform OTP into RAM");
    } else if (may_dump) {
        report.note("command-0x31", Result::warning, "leaves the readable RAM as it was");
        report.note_trait("load-hidden",
                          "the waveform OTP cannot be dumped, so read-otp --output cannot work");
    } else if (method == Method::sets) {
        report.note("lut-load", Result::ok, "22=91 loads a LUT from OTP");
    }
    constexpr std::array meanings{
        "by dump: every byte is read back",
        "by sets: each set is loaded and read back, and not_verified lists what that cannot show",
        "by crc: burn with --assume-blank, and give a golden unit's CRC to --expect-crc",
        "none: a burn needs --assume-blank, and always ends with exit 7"};
    const Method best = method == Method::none && has_crc ? Method::crc : method;
    report.note("verification",
                best == Method::dump || (best == Method::sets && !may_dump) ? Result::ok : Result::warning,
                meanings.at(static_cast<std::size_t>(best)));
}

void check_blank(ByteView otp, JigReport& report) {
    const auto zeros = static_cast<std::size_t>(std::ranges::count(otp, 0x00));
    const auto ones = static_cast<std::size_t>(std::ranges::count(otp, 0xFF));
    if (ones > otp.size() / 2) {
        report.fail("blank", "",
                    not_as_assumed("most of the waveform OTP reads FF, and blank is assumed to be 00"));
    } else if (zeros == otp.size()) {
        report.note("blank", Result::ok, "the waveform OTP is blank and reads 00");
    } else {
        report.note("blank", zeros > ones ? Result::ok : Result::warning,
                    fmt::format("the module is programmed; of {} bytes, {} read 00 and {} read FF",
                                otp.size(), zeros, ones));
    }
}

/// Returns whether the chip has a CRC to rely on.
bool check_crc(Link& link, WaveformReadings& otp, JigReport& report) {
    reset(link);
    const ChipCrc crc = otp.read_crc(std::nullopt, true);
    if (crc.zero) {
        report.note("crc-repeats", Result::skipped,
                    "0x35 reads 0000, as a silent chip or a blank OTP might; try a programmed module");
        return false;
    }
    if (!crc.value) {
        report.note_trait(
            "no-crc", "the chip gives no CRC of its OTP, so the crc command and --expect-crc cannot work");
        return false;
    }
    reset(link);
    if (const Bytes again = ask_crc(link)(); again != crc.value) {
        report.note(
            "crc-repeats", Result::warning,
            fmt::format("{}, then {}: do not rely on the crc command", to_hex(*crc.value), to_hex(again)));
        return false;
    }
    report.note("crc-repeats", Result::ok, to_hex(*crc.value) + " both times");
    report.note("crc-covers-ram", Result::ok,
                ask_crc(link, {.rest = 0xA5})() == crc.value
                    ? "no: the rest of the RAM does not change it"
                    : "yes: the rest of the RAM changes it, which the crc command allows for");
    return true;
}

void check_waveform(Link& link, JigReport& report) {
    // Nothing is recorded of a module that is only examined.
    Attempt unrecorded;
    FindingRecorder recorder(unrecorded, link);
    WaveformReadings otp(link, recorder);
    reset(link);
    const auto reading = otp.read({}, read_registers(link));
    const bool has_crc = link.chip().has(Feature::crc) && check_crc(link, otp, report);
    note_access(link.chip(), otp.method(), has_crc, report);
    if (!reading) {
        report.note("blank", Result::skipped, "the waveform OTP cannot be read");
    } else if (otp.dumps()) {
        check_blank(reading->dump, report);
    } else if (reading->blank() && !link.chip().waveform.has_default_set()) {
        report.note("blank", Result::skipped,
                    "no set is loaded at any temperature tried, as on a blank module");
    } else {
        Bytes shown;
        for (const SetProbe& probe : reading->probes) {
            append(shown, std::span(probe.set).first(link.chip_state().lut_shown()));
        }
        check_blank(shown, report);
    }
}

}  // namespace

void examine_chip(Link& link, JigReport& report) {
    if (!check_family(link, report)) {
        return;
    }
    check_registers(link, report);
    check_waveform(link, report);
    report.note("burn-traits", Result::skipped,
                "only a burn shows when the chip needs VPP and how it picks a slot; the datasheet's order "
                "suits both");
}

}  // namespace epd
