#pragma once

#include <optional>

#include "core/otp/module.hpp"
#include "core/otp/waveform_readings.hpp"

namespace epd {

/// Reads what a module is and what its OTP holds, and remembers it, so that later steps need not read again.
class Readings {
public:
    Readings(Module& module, Scribe& scribe)
        : module_(module), link_(module.link()), scribe_(scribe), waveform_(link_, scribe) {}

    /// `recognise` is given the first registers that are read of a module, and throws to refuse it.
    void on_meeting(std::function<void(const Registers&)> recognise) { recognise_ = std::move(recognise); }

    /// Before a burn: refuses a chip that is not the profile's, unless `force` is given. True if that took a
    /// reset just now, after which the OTP can be read with no other.
    bool confirm_chip(bool force);
    /// What `confirm_chip` could not rule out; usually empty.
    [[nodiscard]] const std::string& doubt_about_chip() const { return known_.doubt; }
    /// For when the operator has had time to change the module.
    void forget();

    /// Straight after a reset.
    Registers read_registers();
    /// A reset and `read_registers`, in one round trip after the reset.
    [[nodiscard]] Later<Registers> wake_and_ask_registers();
    /// As last read; or read now, after a reset.
    [[nodiscard]] Registers known_registers();
    /// As last read; empty if it never was.
    [[nodiscard]] Bytes known_id() const { return known_.registers ? known_.registers->user_id : Bytes{}; }

    /// Follows a reset too, and makes sure afterwards that the module was still there.
    Bytes read_init_code();

    /// These leave the VCOM register changed, so the registers are read before them.
    [[nodiscard]] WaveformReadings& waveform() { return waveform_; }

private:
    struct Known {
        bool chip_confirmed = false;
        std::string doubt;
        std::optional<Registers> registers;
    };

    Registers remember(const Registers& registers);

    Module& module_;
    Link& link_;
    Scribe& scribe_;
    WaveformReadings waveform_;
    std::function<void(const Registers&)> recognise_;
    Known known_;
};

}  // namespace epd
