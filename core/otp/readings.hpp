#pragma once

#include <optional>

#include "core/otp/module.hpp"
#include "core/otp/read.hpp"
#include "core/otp/scribe.hpp"

namespace epd {

/// Reads what a module is and what its OTP holds, and remembers it, so that later steps need not read again.
class Readings {
public:
    Readings(Module& module, Scribe& scribe) : module_(module), link_(module.link()), scribe_(scribe) {}

    /// Before a burn: refuses a chip that is not the profile's, unless `force` is given. True if that took a
    /// reset just now, after which the OTP can be read with no other.
    bool confirm_chip(bool force);
    /// Whether `confirm_chip` saw 0x33 give back a whole LUT.
    [[nodiscard]] bool lut_answers() const { return known_.lut_answers; }
    /// For when the operator has had time to change the module.
    void forget();

    /// Straight after a reset.
    Registers read_registers();
    /// A reset and `read_registers`, in one round trip after the reset.
    Registers wake_and_read_registers();
    /// As last read; or read now, after a reset.
    [[nodiscard]] Registers known_registers();
    /// As last read; empty if it never was.
    [[nodiscard]] Bytes known_id() const { return known_.registers ? known_.registers->user_id : Bytes{}; }

    /// These follow a reset too, and each makes sure afterwards that the module was still there.
    Bytes read_init_code();
    Bytes read_crc();
    /// One reading. A blank OTP, or one that holds the image, is remembered.
    Comparison compare_waveform(ByteView image);
    /// `compare_waveform`, and again to be sure if the OTP holds anything else.
    Comparison examine_waveform(ByteView image);
    void remember_waveform(const Bytes& image);
    [[nodiscard]] const std::optional<Bytes>& known_waveform() const { return known_.waveform; }

private:
    struct Known {
        bool chip_confirmed = false;
        bool lut_answers = false;
        std::optional<Registers> registers;
        std::optional<Bytes> waveform;
    };

    Registers remember(const Registers& registers);

    Module& module_;
    Link& link_;
    Scribe& scribe_;
    Known known_;
};

}  // namespace epd
