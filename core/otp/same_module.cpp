#include "core/otp/same_module.hpp"

#include "core/otp/user_id.hpp"

namespace epd {
namespace {

constexpr const char* waveform_entry = "waveform_sha256";

/// Completes "the module in the socket has ..."; empty if nothing differs.
std::string what_has_changed(Unit& unit, const Registers& registers, const WaveformTraces& traces) {
    const OtpSummary& before = unit.recorder.attempt().otp_after;
    // What another module holds must not get into this unit's record.
    Attempt unrecorded;
    StepResult step;
    FindingRecorder recorder(unrecorded, unit.link());
    recorder.turn_to(step);
    Readings otp(unit.module, recorder);
    const OtpSummary& now = unrecorded.otp_after;

    const Registers found = otp.wake_and_ask_registers()();
    if (found.user_id != registers.user_id) {
        return is_blank(found.user_id) ? "no user ID" : "user ID " + describe_id(found.user_id);
    }
    if (found != registers) {
        return "another VCOM or other options";
    }
    if (before.contains("init_code") && to_hex(otp.read_init_code()) != before.at("init_code")) {
        return "another initial code";
    }
    if (!before.contains(waveform_entry)) {
        if (traces.crc) {
            return otp.waveform().read_crc(traces.crc).value != traces.crc ? "another CRC" : "";
        }
        const auto sets = traces.is_programmed ? otp.waveform().examine({}, registers) : std::nullopt;
        return sets && sets->blank() ? "no waveform" : "";
    }
    const auto reading = otp.waveform().examine(unit.job.planned_waveform.value_or(Bytes{}), registers);
    if (now.contains(waveform_entry) && now.at(waveform_entry) == before.at(waveform_entry)) {
        return {};
    }
    // A chip that shows only the sets that it loads gives no checksum but of a bank that it is held against.
    const bool is_unnamed = reading && !now.contains(waveform_entry) && !unit.job.planned_waveform;
    if (is_unnamed && before.at(waveform_entry) != "blank") {
        return {};
    }
    return reading && reading->blank() ? "no waveform" : "another waveform";
}

}  // namespace

void require_same_module(Unit& unit, const WaveformTraces& traces, bool has_burned) {
    unit.otp.forget();
    // One that went into the sets is checked with them.
    if (unit.job.sensed && !unit.job.sensed->in_sets) {
        unit.job.sensed.reset();
    }
    const std::optional<Registers> registers = registers_in(unit.recorder.attempt().otp_after);
    if (!registers) {
        return;
    }
    if (!unit.module.can_wake()) {
        unit.recorder.warn(
            "with no reset wire the module stays asleep, so nothing shows that it is still the same one");
        return;
    }
    if (const std::string change = what_has_changed(unit, *registers, traces); !change.empty()) {
        throw module_changed(change, has_burned);
    }
}

bool look_at_waveform(Unit& unit) {
    const OtpSummary& seen = unit.recorder.attempt().otp_after;
    if (seen.contains(waveform_entry) || unit.job.planned_waveform || !registers_in(seen) ||
        !unit.chip().has(Feature::waveform_check)) {
        return false;
    }
    const auto reading = unit.otp.waveform().examine({}, unit.otp.wake_and_ask_registers()());
    return reading && !reading->blank();
}

Error module_changed(const std::string& change, bool has_burned) {
    // A refusal would say that nothing was burned.
    return {has_burned ? Outcome::no_response : Outcome::refused, Cause::module_changed,
            "the module was changed while the unit waited: the one in the socket has " + change,
            "put the first module back, and run it again; leave a module in until its verdict shows"};
}

}  // namespace epd
