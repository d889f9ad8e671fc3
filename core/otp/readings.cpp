#include "core/otp/readings.hpp"

#include <utility>

#include "core/sequences/probes.hpp"

namespace epd {

bool Readings::check_chip() {
    if (link_.chip_state().identity()) {
        return false;
    }
    if (link_.chip().has(Feature::pixels)) {
        module_.wake();
    }
    const Identity identity = link_.chip_state().identify(Depth::whole)();
    if (!identity.mismatch.empty()) {
        refuse_chip(identity.mismatch);
    }
    if (!identity.checked) {
        recorder_.note({"chip_checked", false, "Chip", "not checked"});
    }
    if (!identity.doubt.empty()) {
        recorder_.warn(identity.doubt);
    }
    if (link_.setup().shows_registers()) {
        // The probes leave alone the registers that show the OTP.
        read_registers();
    }
    return true;
}

bool Readings::confirm_chip() {
    const bool just_reset = check_chip();
    if (just_reset) {
        check_busy_line(link_);
    }
    return just_reset;
}

void Readings::refuse_chip(const std::string& mismatch) {
    if (!other_chip_allowed_) {
        throw wrong_chip(link_, mismatch, true);
    }
    recorder_.warn(wrong_chip(link_, mismatch).what());
}

Registers Readings::wake_checked() {
    return check_chip() ? known_registers() : wake_and_ask_registers()();
}

void Readings::forget() {
    link_.chip_state().forget();
    for (Known& chip : chips_) {
        chip.waveform.forget();
        chip.registers.reset();
    }
}

Registers Readings::read_registers() {
    return remember(proven(link_, ask_registers(link_))());
}

Pending<Registers> Readings::wake_and_ask_registers() {
    const Pending<void> awake = module_.begin_waking();
    const Pending<Registers> asked = proven(link_, ask_registers(link_));
    return [this, awake, asked] {
        awake();
        return remember(asked());
    };
}

Registers Readings::remember(const Registers& registers) {
    std::optional<Registers>& last = known().registers;
    // The registers are blank again after a dip in the supply, and no plan may rest on that.
    if (last && !registers.could_follow(*last)) {
        throw unreliable_link("the OTP registers have lost bits since they were last read");
    }
    const bool met_before = std::exchange(last, registers).has_value();
    recorder_.saw_otp("options", to_hex(registers.options));
    recorder_.saw_otp("vcom_code", std::to_string(registers.vcom));
    if (!registers.user_id.empty()) {
        recorder_.saw_user_id(registers.user_id);
    }
    if (!met_before && recognise_ && link_.focus() != Target::second) {
        recognise_(registers);
    }
    return registers;
}

Registers Readings::known_registers() {
    const std::optional<Registers>& last = known().registers;
    return last ? *last : wake_and_ask_registers()();
}

Bytes Readings::read_init_code() {
    Bytes code = proven(link_, ask_init_code(link_))();
    recorder_.saw_otp("init_code", to_hex(code));
    return code;
}

}  // namespace epd
