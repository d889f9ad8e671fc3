#pragma once

#include <array>
#include <optional>

#include "core/otp/module.hpp"
#include "core/otp/waveform_readings.hpp"

namespace epd {

/// Reads what a module is and what its OTP holds, and remembers it, so that later steps need not read again.
/// Of a pair, that is the OTP of the chip in the link's focus.
class Readings {
public:
    Readings(Module& module, FindingRecorder& recorder)
        : module_(module),
          link_(module.link()),
          recorder_(recorder),
          chips_{{{{link_, recorder}}, {{link_, recorder}}}} {}

    /// `recognise` is given the first registers that are read of a module, and throws to refuse it.
    void on_meeting(std::function<void(const Registers&)> recognise) { recognise_ = std::move(recognise); }

    /// From now on, a chip that is not the profile's is a warning and no longer a refusal.
    void allow_other_chip() { other_chip_allowed_ = true; }
    /// Refuses a chip that is not the profile's, and says so if it cannot be checked. A module is checked
    /// once. True if that took a reset just now, after which the OTP can be read with no other.
    bool check_chip();
    /// The same before a burn, which also needs BUSY.
    bool confirm_chip();
    /// The refusal, or the warning where that is allowed.
    void refuse_chip(const std::string& mismatch);
    /// For when the operator has had time to change the module.
    void forget();

    /// Straight after a reset.
    Registers read_registers();
    /// A reset and `read_registers`, in one round trip after the reset.
    [[nodiscard]] Pending<Registers> wake_and_ask_registers();
    /// A reset and `read_registers`, of a chip that has been checked.
    Registers wake_checked();
    /// As last read; or read now, after a reset.
    [[nodiscard]] Registers known_registers();
    /// The unit's ID, which is the first chip's, as last read; empty if it never was.
    [[nodiscard]] Bytes known_id() const { return chips_.front().registers.value_or(Registers{}).user_id; }

    /// Follows a reset too, and makes sure afterwards that the module was still there.
    Bytes read_init_code();

    /// These leave the VCOM register changed, so the registers are read before them.
    [[nodiscard]] WaveformReadings& waveform() { return known().waveform; }

private:
    struct Known {
        WaveformReadings waveform;
        std::optional<Registers> registers;
    };

    [[nodiscard]] Known& known() { return chips_.at(link_.focus() == Target::second ? 1 : 0); }
    Registers remember(const Registers& registers);

    Module& module_;
    Link& link_;
    FindingRecorder& recorder_;
    std::array<Known, 2> chips_;
    std::function<void(const Registers&)> recognise_;
    bool other_chip_allowed_ = false;
};

}  // namespace epd
