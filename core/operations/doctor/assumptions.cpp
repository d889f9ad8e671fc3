// What the engine takes from field reports or sibling chips, tried on this chip as far as that can be done
// without burning.

#include <algorithm>

#include <fmt/core.h>

#include "core/operations/doctor/examination.hpp"
#include "core/otp/read.hpp"
#include "core/sequences/probes.hpp"
#include "core/sequences/ram.hpp"

namespace epd {
namespace {

using Result = Check::Result;

Error not_as_assumed(const std::string& message) {
    return {Outcome::station_error, "assumption", message,
            "burn nothing yet: try another module, and if it is the same, report it with the output of "
            "doctor --json"};
}

/// Returns whether the chip is the profile's.
bool check_family(Link& link, Diagnosis& diagnosis) {
    const Chip& chip = link.chip();
    reset(link);
    const Identity identity = probe_identity(link);
    if (identity.mismatch.empty()) {
        diagnosis.chip = &chip;
        diagnosis.note("chip", Result::ok,
                       fmt::format("{}: its RAM holds {}x{} pixels", chip.title, chip.sources, chip.gates));
        diagnosis.note("command-0x33", identity.lut_answers ? Result::ok : Result::warning,
                       identity.lut_answers ? fmt::format("shows a LUT of {} bytes", chip.waveform.lut_size)
                                            : "no answer, so only the RAM's size tells the chips apart");
        return true;
    }
    reset(link);
    const auto row_size = measure_row_size(link);
    for (const Chip& other : all_chips()) {
        if (&other != &chip && other.has_red_ram && other.row_size() == row_size) {
            diagnosis.chip = &other;
        }
    }
    diagnosis.fail(
        "chip", "",
        Error(Outcome::refused, "wrong-chip",
              fmt::format("the chip is not the {} of panel '{}': {}", chip.title, link.panel().name,
                          identity.mismatch),
              diagnosis.chip != nullptr ? fmt::format("choose a panel with an {}", diagnosis.chip->title)
                                        : "this chip is not one that epdflash knows"));
    return false;
}

void check_registers(Link& link, Diagnosis& diagnosis) {
    reset(link);
    const Registers stored = read_registers(link);
    diagnosis.note("registers", Result::ok,
                   fmt::format("after a reset: status {:02X}, VCOM {:02X}, options {}{}{}", read_status(link),
                               stored.vcom, to_hex(stored.options),
                               stored.user_id.empty() ? "" : ", user ID ", to_hex(stored.user_id)));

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
        diagnosis.note("0x2d-follows-0x2c", Result::ok, "0x2D shows the VCOM register");
    } else {
        diagnosis.fail(
            "0x2d-follows-0x2c", "",
            not_as_assumed("0x2D does not show the VCOM register, so a sensed value cannot be read"));
    }
    const bool follows = shown.burned_together() == written.burned_together();
    diagnosis.note("staged-registers", follows ? Result::ok : Result::warning,
                   follows ? "options and user ID can be read back before they are burned"
                           : "options and user ID cannot be read back before they are burned, only after");
    reset(link);
    if (read_registers(link) != stored) {
        diagnosis.fail(
            "reset-reloads", "",
            not_as_assumed("a reset does not reload the registers from OTP, so no burn can be verified"));
    } else {
        diagnosis.note("reset-reloads", Result::ok, "a reset reloads the registers from OTP");
    }
}

/// As much of the waveform OTP as can be read; nothing if the chip does not give it.
std::optional<Bytes> check_waveform_access(Link& link, Diagnosis& diagnosis) {
    const bool dumps = link.chip().has(Feature::waveform_dump);
    const std::string name = dumps ? "command-0x31" : "lut-load";
    try {
        enable_clock(link);
        Bytes bytes =
            dumps ? dump_waveform(link, 0, link.chip().waveform.image_size())() : ask_selected_lut(link)();
        diagnosis.note(name, Result::ok,
                       dumps ? "loads the waveform OTP into RAM" : "22=90 loads a LUT from OTP");
        return bytes;
    } catch (const Error& error) {
        if (error.cause() != "otp-not-loaded") {
            throw;
        }
        diagnosis.fail(name, "", not_as_assumed(error.what()));
        return std::nullopt;
    }
}

void check_blank(ByteView otp, Diagnosis& diagnosis) {
    const auto zeros = static_cast<std::size_t>(std::ranges::count(otp, 0x00));
    const auto ones = static_cast<std::size_t>(std::ranges::count(otp, 0xFF));
    if (ones > otp.size() / 2) {
        diagnosis.fail("blank", "",
                       not_as_assumed("most of the waveform OTP reads FF, and blank is assumed to be 00"));
    } else if (zeros == otp.size()) {
        diagnosis.note("blank", Result::ok, "the waveform OTP is blank and reads 00");
    } else {
        diagnosis.note("blank", zeros > ones ? Result::ok : Result::warning,
                       fmt::format("the module is programmed; of {} bytes, {} read 00 and {} read FF",
                                   otp.size(), zeros, ones));
    }
}

void check_crc(Link& link, Diagnosis& diagnosis) {
    const auto crc_with_ram_of = [&](std::uint8_t filler) {
        reset(link);
        return ask_crc(link, filler)();
    };
    const Bytes crc = crc_with_ram_of(0x00);
    if (const Bytes again = crc_with_ram_of(0x00); again != crc) {
        diagnosis.note(
            "crc-repeats", Result::warning,
            fmt::format("{}, then {}: do not rely on the crc command", to_hex(crc), to_hex(again)));
        return;
    }
    diagnosis.note("crc-repeats", Result::ok, to_hex(crc) + " both times");
    diagnosis.note("crc-covers-ram", Result::ok,
                   crc_with_ram_of(0xA5) == crc
                       ? "no: the rest of the RAM does not change it"
                       : "yes: the rest of the RAM changes it, which the crc command allows for");
}

}  // namespace

void examine_chip(Link& link, Diagnosis& diagnosis) {
    if (!check_family(link, diagnosis)) {
        return;
    }
    check_registers(link, diagnosis);
    if (const auto otp = check_waveform_access(link, diagnosis)) {
        check_blank(*otp, diagnosis);
        if (link.chip().has(Feature::crc)) {
            check_crc(link, diagnosis);
        }
    }
}

}  // namespace epd
