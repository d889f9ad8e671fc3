#include "core/otp/readings.hpp"

#include <fmt/core.h>

#include "core/sequences/probes.hpp"

namespace epd {

bool Readings::confirm_chip(bool force) {
    if (known_.chip_confirmed) {
        return false;
    }
    module_.wake();
    if (link_.setup().readable()) {
        const Identity identity = probe_identity(link_);
        const std::string message = fmt::format("the chip is not the {} of panel '{}': {}",
                                                link_.chip().title, link_.panel().name, identity.mismatch);
        if (!identity.mismatch.empty() && !force) {
            throw Error(Outcome::refused, "wrong-chip", message,
                        "choose the right --panel; 'epdflash doctor' says which chip answers, and "
                        "--force-chip overrides this check");
        }
        if (!identity.mismatch.empty()) {
            scribe_.warn(message);
        } else if (!identity.lut_answers) {
            scribe_.warn(
                "the chip does not answer 0x33, so only the size of its RAM says that it is the profile's");
        }
        known_.lut_answers = identity.lut_answers;
        // The probes leave alone the registers that show the OTP.
        read_registers();
    }
    check_busy_line(link_);
    known_.chip_confirmed = true;
    return true;
}

void Readings::forget() {
    module_.doubt_link();
    known_ = {};
}

Registers Readings::read_registers() {
    return remember(proven(link_, ask_registers(link_))());
}

Registers Readings::wake_and_read_registers() {
    const Later<void> awake = module_.begin_waking();
    const Later<Registers> asked = proven(link_, ask_registers(link_));
    awake();
    return remember(asked());
}

Registers Readings::remember(const Registers& registers) {
    // The registers are blank again after a dip in the supply, and no plan may rest on that.
    if (known_.registers && !registers.could_follow(*known_.registers)) {
        throw unreliable_link("the OTP registers have lost bits since they were last read");
    }
    known_.registers = registers;
    scribe_.saw_otp("options", to_hex(registers.options));
    scribe_.saw_otp("vcom_code", std::to_string(registers.vcom));
    if (!registers.user_id.empty()) {
        scribe_.saw_user_id(registers.user_id);
    }
    return registers;
}

Registers Readings::known_registers() {
    return known_.registers ? *known_.registers : wake_and_read_registers();
}

Bytes Readings::read_init_code() {
    Bytes code = proven(link_, ask_init_code(link_))();
    scribe_.saw_otp("init_code", to_hex(code));
    return code;
}

Bytes Readings::read_crc() {
    return proven(link_, ask_crc(link_))();
}

Comparison Readings::examine_waveform(ByteView image) {
    Comparison first = compare_waveform(image);
    if (!first.differences.empty() && !is_blank(first.found)) {
        if (compare_waveform(image).found != first.found) {
            throw unreliable_link("two readings of the waveform OTP differ");
        }
        if (link_.chip().has(Feature::waveform_dump)) {
            remember_waveform(first.found);
        }
    }
    return first;
}

Comparison Readings::compare_waveform(ByteView image) {
    Comparison comparison = epd::compare_waveform(link_, image);
    check_link(link_);
    if (comparison.differences.empty() || is_blank(comparison.found)) {
        remember_waveform(comparison.found);
    }
    return comparison;
}

void Readings::remember_waveform(const Bytes& image) {
    known_.waveform = image;
    scribe_.saw_otp("waveform_sha256", is_blank(image) ? "blank" : sha256(image));
}

}  // namespace epd
