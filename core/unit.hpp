#pragma once

#include <functional>
#include <optional>

#include "core/otp/history.hpp"
#include "core/otp/read.hpp"
#include "core/otp/vpp.hpp"
#include "core/station/record.hpp"

namespace epd {

/// One module in one socket from power-on to power-off: what is known of it so far, and where results go.
class Unit {
public:
    /// `journal` may be null where no operation burns.
    Unit(Link& link, const Socket& socket, Journal* journal, Attempt& attempt)
        : link_(link), vpp_(link, socket), journal_(journal), attempt_(attempt) {}

    [[nodiscard]] Link& link() { return link_; }
    [[nodiscard]] const Chip& chip() const { return link_.chip(); }
    [[nodiscard]] const Setup& setup() const { return link_.setup(); }
    [[nodiscard]] VppSupply& vpp() { return vpp_; }
    [[nodiscard]] Journal& journal() { return *journal_; }

    void power_on();
    /// VPP goes first. After a failure the chip is also reset, since it may still be driving the glass.
    void power_off(bool after_failure);
    /// For measuring the sleep current.
    void stay_powered() { stay_powered_ = true; }

    /// Resets a pixel controller. The first time, also proves the link as far as the fixture allows.
    void wake();
    /// Before a burn: refuses a chip that is not the profile's, unless `force` is given. True if that took a
    /// reset just now, after which the OTP can be read with no other.
    bool confirm_chip(bool force);
    /// Whether `confirm_chip` saw 0x33 give back a whole LUT.
    [[nodiscard]] bool lut_answers() const { return lut_answers_; }
    /// For when the operator has had time to change the module.
    void forget();

    /// Straight after a reset.
    Registers read_registers();
    /// `wake` and `read_registers`, in one round trip after the reset.
    Registers wake_and_read_registers();
    /// As last read; or read now, after a reset.
    [[nodiscard]] Registers known_registers();
    /// As last read; empty if it never was.
    [[nodiscard]] Bytes known_id() const { return registers_ ? registers_->user_id : Bytes{}; }
    /// These follow a reset too, and each makes sure afterwards that the module was still there.
    Bytes read_init_code();
    Bytes read_crc();
    /// One reading. A blank OTP, or one that holds the image, is remembered.
    Comparison compare_waveform(ByteView image);
    /// `compare_waveform`, and again to be sure if the OTP holds anything else.
    Comparison examine_waveform(ByteView image);
    void note_waveform(const Bytes& image);
    [[nodiscard]] const std::optional<Bytes>& known_waveform() const { return waveform_; }

    /// The image that an earlier step of the job is planned to leave.
    std::optional<Bytes> planned_waveform;
    /// Set by a job that gives out IDs: this unit's, given the one that it carries.
    std::function<Bytes(const History&)> assign_id;

    /// What bears on a unit whose `field` holds `present`.
    [[nodiscard]] History history(Field field, ByteView present, bool resume);
    /// Closes the ledger's open burns that this unit accounts for.
    void settle(const History& history, ByteView found, ByteView verified);

    /// Findings and warnings go to `step` from now on.
    void report_to(StepRecord& step) { step_ = &step; }
    /// Replaces an earlier finding with the same key.
    void record(Finding finding);
    void warn(const std::string& warning);

private:
    /// Resets the chip, and leaves the verdict on the link for later.
    [[nodiscard]] Later<void> begin_waking();
    Registers note_registers(const Registers& registers);
    void note_otp(const std::string& name, const std::string& value);

    Link& link_;
    VppSupply vpp_;
    Journal* journal_;
    Attempt& attempt_;
    StepRecord* step_ = nullptr;

    bool stay_powered_ = false;
    bool link_proven_ = false;
    bool chip_confirmed_ = false;
    bool lut_answers_ = false;
    std::optional<Registers> registers_;
    std::optional<Bytes> waveform_;
};

}  // namespace epd
