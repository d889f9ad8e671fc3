#include "core/otp/readings.hpp"

#include <utility>

#include <fmt/core.h>

#include "core/sequences/fingerprint.hpp"
#include "core/sequences/probes.hpp"

namespace epd {

bool Readings::confirm_chip(bool force) {
    if (known_.chip_confirmed) {
        return false;
    }
    module_.wake();
    if (link_.setup().readable()) {
        const Identity identity = probe_identity(link_);
        if (!identity.mismatch.empty() && !force) {
            throw wrong_chip(link_, identity.mismatch);
        }
        if (!identity.mismatch.empty()) {
            scribe_.warn(wrong_chip(link_, identity.mismatch).what());
        } else if (identity.lut_shown == 0) {
            const std::vector<const Chip*> siblings = siblings_of(link_.chip());
            known_.doubt =
                "the chip does not answer 0x33, so only the size of its RAM says that it is the profile's";
            if (!siblings.empty()) {
                known_.doubt += fmt::format(
                    "; it cannot be told from an {}, so check the module's part number", titles_of(siblings));
            }
            scribe_.warn(known_.doubt);
        }
        waveform_.note_lut_shown(identity.lut_shown);
        // The probes leave alone the registers that show the OTP.
        read_registers();
    }
    check_busy_line(link_);
    known_.chip_confirmed = true;
    return true;
}

void Readings::forget() {
    module_.doubt_link();
    waveform_.forget();
    known_ = {};
}

Registers Readings::read_registers() {
    return remember(proven(link_, ask_registers(link_))());
}

Later<Registers> Readings::wake_and_ask_registers() {
    const Later<void> awake = module_.begin_waking();
    const Later<Registers> asked = proven(link_, ask_registers(link_));
    return [this, awake, asked] {
        awake();
        return remember(asked());
    };
}

Registers Readings::remember(const Registers& registers) {
    // The registers are blank again after a dip in the supply, and no plan may rest on that.
    if (known_.registers && !registers.could_follow(*known_.registers)) {
        throw unreliable_link("the OTP registers have lost bits since they were last read");
    }
    const bool met_before = std::exchange(known_.registers, registers).has_value();
    scribe_.saw_otp("options", to_hex(registers.options));
    scribe_.saw_otp("vcom_code", std::to_string(registers.vcom));
    if (!registers.user_id.empty()) {
        scribe_.saw_user_id(registers.user_id);
    }
    if (!met_before && recognise_) {
        recognise_(registers);
    }
    return registers;
}

Registers Readings::known_registers() {
    return known_.registers ? *known_.registers : wake_and_ask_registers()();
}

Bytes Readings::read_init_code() {
    Bytes code = proven(link_, ask_init_code(link_))();
    scribe_.saw_otp("init_code", to_hex(code));
    return code;
}

}  // namespace epd
