#pragma once

#include <map>
#include <memory>
#include <string>

#include "tests/cli/rig.hpp"

namespace epd::sweep {

/// A module's OTP by the names of its state files. Blank files and trailing blank bytes are left out.
using Otp = std::map<std::string, Bytes>;

[[nodiscard]] Otp read_otp(const test::Rig& rig);
/// Whether every bit of `part` is set in `whole`.
[[nodiscard]] bool within(const Otp& part, const Otp& whole);

/// Each trial commits to the ledger several times, and on a disk it would wait for each.
void keep_files_in_memory();

enum class Work {
    waveform,
    sensed_waveform,
    two_mode_waveform,
    spare_waveform,
    sensed_vcom,
    fixed_vcom,
    spare_vcom,
    finished_vcom,
    user_id,
    init_code
};

/// How a station and its chip differ from the usual.
struct Variant {
    /// `vpp_order = "late"`.
    bool late = false;
    test::Words traits;
};

/// One burning command on one chip and fixture, and what it should leave.
struct Scenario {
    Scenario(Work work, std::string chip_name, std::string fixture_name, Variant how = {});

    /// A jig with a module that holds `otp`.
    [[nodiscard]] std::unique_ptr<test::Rig> rig(const Otp& otp) const;

    std::string chip;
    std::string fixture;
    Variant variant;
    /// The fixture as the command line names it.
    std::string fixture_argument;
    /// The chip cannot be read on this bus, so the best outcome is `unverified`.
    bool blind = false;
    test::Words command;
    Otp before;
    /// With the slot or the modes marked and its data still blank; `before` where that sets no bit.
    Otp selected;
    Otp wanted;
};

}  // namespace epd::sweep
