#include "core/unit.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/chips/probes.hpp"

namespace epd {

void Unit::power_on() {
    vpp_.switch_off_at_start();
    link_.power_on();
}

void Unit::power_off(bool after_failure) {
    const Link::Deferral deferral(link_);
    if (vpp_.may_be_on()) {
        try {
            vpp_.switch_off();
        } catch (const Error& error) {
            // VCI stays on, since VPP must never be there without it.
            throw Error(Outcome::station_error, "vpp-left-on",
                        fmt::format("VPP may still be on: {}", error.what()),
                        "switch VPP off by hand before the module is touched");
        }
    }
    if (after_failure) {
        link_.pulse_reset();
    }
    if (after_failure || !stay_powered_) {
        link_.power_off();
    } else {
        link_.bus().sync();
    }
}

void Unit::wake() {
    begin_waking()();
}

Later<void> Unit::begin_waking() {
    reset(link_);
    if (link_proven_) {
        return [] {};
    }
    const Later<void> checked = setup().readable() ? ask_link_check(link_) : [] {};
    // With a dead BUSY line, results would be read before they are ready.
    if (chip().busy_in_sleep && !link_.busy_has_pulsed()) {
        checked();
        check_busy_line(link_);
    }
    return [this, checked] {
        checked();
        link_proven_ = true;
    };
}

bool Unit::confirm_chip(bool force) {
    if (chip_confirmed_) {
        return false;
    }
    wake();
    if (setup().readable()) {
        const Identity identity = probe_identity(link_);
        const std::string message = fmt::format("the chip is not the {} of panel '{}': {}", chip().title,
                                                link_.panel().name, identity.mismatch);
        if (!identity.mismatch.empty() && !force) {
            throw Error(Outcome::refused, "wrong-chip", message,
                        "choose the right --panel; 'epdflash doctor' says which chip answers, and "
                        "--force-chip overrides this check");
        }
        if (!identity.mismatch.empty()) {
            warn(message);
        } else if (!identity.lut_answers) {
            warn("the chip does not answer 0x33, so only the size of its RAM says that it is the profile's");
        }
        lut_answers_ = identity.lut_answers;
        // The probes leave alone the registers that show the OTP.
        read_registers();
    }
    check_busy_line(link_);
    chip_confirmed_ = true;
    return true;
}

void Unit::forget() {
    link_proven_ = false;
    chip_confirmed_ = false;
    lut_answers_ = false;
    registers_.reset();
    waveform_.reset();
}

Registers Unit::read_registers() {
    return note_registers(proven(link_, ask_registers(link_))());
}

Registers Unit::wake_and_read_registers() {
    const Later<void> awake = begin_waking();
    const Later<Registers> asked = proven(link_, ask_registers(link_));
    awake();
    return note_registers(asked());
}

Registers Unit::note_registers(const Registers& registers) {
    // The registers are blank again after a dip in the supply, and no plan may rest on that.
    if (registers_ && !registers.could_follow(*registers_)) {
        throw unreliable_link("the OTP registers have lost bits since they were last read");
    }
    registers_ = registers;
    note_otp("options", to_hex(registers.options));
    note_otp("vcom_code", std::to_string(registers.vcom));
    if (!registers.user_id.empty()) {
        note_otp("user_id", to_hex(registers.user_id));
    }
    if (!is_blank(registers.user_id)) {
        attempt_.user_id = registers.user_id;
    }
    return registers;
}

Registers Unit::known_registers() {
    return registers_ ? *registers_ : wake_and_read_registers();
}

Bytes Unit::read_init_code() {
    Bytes code = proven(link_, ask_init_code(link_))();
    note_otp("init_code", to_hex(code));
    return code;
}

Bytes Unit::read_crc() {
    return proven(link_, ask_crc(link_))();
}

Comparison Unit::examine_waveform(ByteView image) {
    Comparison first = compare_waveform(image);
    if (!first.differences.empty() && !is_blank(first.found)) {
        if (compare_waveform(image).found != first.found) {
            throw unreliable_link("two readings of the waveform OTP differ");
        }
        if (chip().has(Feature::waveform_dump)) {
            note_waveform(first.found);
        }
    }
    return first;
}

Comparison Unit::compare_waveform(ByteView image) {
    Comparison comparison = epd::compare_waveform(link_, image);
    check_link(link_);
    if (comparison.differences.empty() || is_blank(comparison.found)) {
        note_waveform(comparison.found);
    }
    return comparison;
}

void Unit::note_waveform(const Bytes& image) {
    waveform_ = image;
    note_otp("waveform_sha256", is_blank(image) ? "blank" : sha256(image));
}

void Unit::note_otp(const std::string& name, const std::string& value) {
    attempt_.otp_before.emplace(name, value);
    attempt_.otp_after.insert_or_assign(name, value);
}

History Unit::history(Field field, ByteView present, bool resume) {
    History history{
        .resume = resume, .label = attempt_.label, .socket = attempt_.socket, .unit_id = known_id()};
    history.id_is_issued = !is_blank(history.unit_id) && journal_->is_issued(history.unit_id);
    history.reads_exactly = chip().has(Feature::waveform_dump);
    history.open = journal_->open_burns(field, {to_bytes(present), history.label, history.unit_id});
    return history;
}

void Unit::settle(const History& history, ByteView found, ByteView verified) {
    for (const std::int64_t id : history.settled_by(found, verified)) {
        journal_->settle(id);
    }
}

void Unit::record(Finding finding) {
    Findings& findings = step_->findings;
    if (const auto earlier = std::ranges::find(findings, finding.key, &Finding::key);
        earlier != findings.end()) {
        *earlier = std::move(finding);
    } else {
        findings.push_back(std::move(finding));
    }
}

void Unit::warn(const std::string& warning) {
    if (std::ranges::find(step_->warnings, warning) == step_->warnings.end()) {
        step_->warnings.push_back(warning);
        link_.attendant().warn(warning);
    }
}

}  // namespace epd
