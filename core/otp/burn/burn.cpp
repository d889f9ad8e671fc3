#include "core/otp/burn/burn.hpp"

#include <algorithm>
#include <iterator>

#include <fmt/core.h>

#include "core/sequences/display.hpp"

namespace epd {
namespace {

bool follows_ssd1607(Unit& unit) {
    return unit.chip().sequences == Sequences::ssd1607;
}

bool marks_sets(const Chip& chip, const Registers& before, const Burn& plan) {
    return plan.field() == Field::options &&
           Registers{.options = plan.wanted()}.modes(chip).mode_2_sets != before.modes(chip).mode_2_sets;
}

/// With VPP on from the reset, one flipped bit can make 0x30 of a 0x20 or a 0x38. So the RAM is cleared
/// first; and since a reset need not keep it, the verdict looks at the waveform OTP too.
Untouched guard_against_strays(Unit& unit, const Burn& plan) {
    const bool readable = unit.setup().readable();
    Untouched untouched{.registers = readable ? unit.otp.known_registers() : Registers{}};
    if (plan.field() != Field::waveform && unit.setup().fixture().vpp_order == VppOrder::datasheet) {
        if (readable) {
            WaveformReadings& otp = unit.otp.waveform();
            untouched.waveform = otp.sure_sample();
            if (!otp.dumps() && unit.link().chip_state().shows_lut() &&
                marks_sets(unit.chip(), untouched.registers, plan)) {
                untouched.mode_2_set = otp.sure_sample(DisplayMode::partial);
            }
        }
        clear_ram(unit.link());
    }
    return untouched;
}

template <typename Table>
bool run_table(Unit& unit, const std::vector<Burn>& plans, Table table, const WaveformCheck& check = {}) {
    const Untouched untouched = guard_against_strays(unit, plans.back());
    BurnSession session(unit);
    std::optional<Error> trouble;
    try {
        for (const Burn& plan : plans) {
            session.intend(plan);
        }
        table(session);
    } catch (const std::exception& exception) {
        const bool any_sent = std::ranges::any_of(session.commands(), &BurnSession::BurnCommand::sent);
        trouble = to_error(exception).during(any_sent ? burn_activity : "the staging");
    }
    const Link::Deferral deferral(unit.link());
    session.switch_off_after_failure();
    // The ledger comes next, and may keep us waiting.
    try {
        unit.module.stop_booster();
    } catch (const Error& error) {
        trouble = trouble.value_or(error);
    }
    return verify_burns(unit, session, trouble, untouched, check);
}

bool run_registers(Unit& unit, const Burn& plan) {
    return run_table(unit, {plan}, [&](BurnSession& session) { registers_table(session, plan); });
}

bool run_vcom(Unit& unit, const Burn& selection, const FindCode& find_code) {
    const auto table = follows_ssd1607(unit) ? vcom_table_10_2 : vcom_table_9_2;
    return run_table(unit, {selection}, [&](BurnSession& session) { table(session, selection, find_code); });
}

bool run_marked_waveform(Unit& unit, const Burn& selection, const Burn& plan, const WaveformCheck& check) {
    return run_table(
        unit, {selection, plan}, [&](BurnSession& session) { waveform_table_10_3(session, selection, plan); },
        check);
}

/// Runs `burn`, and then closes the ledger's open burns of the options that `selection` has made good.
template <typename Work>
void settling(Unit& unit, const Burn& selection, Work burn) {
    const History history = history_of(unit, Field::options, selection.before(), false);
    burn();
    settle(unit, history, selection.before(), selection.wanted());
}

Error sent_blind(Unit& unit, Field field) {
    return {Outcome::unverified, Cause::unverified,
            fmt::format("the burn of {} was sent, and {} cannot be read back over SPI", title_of(field),
                        unit.chip().title),
            "check the unit with read-otp on an 8080 or 6800 fixture"};
}

}  // namespace

History history_of(Unit& unit, Field field, ByteView present, bool resume) {
    const Attempt& attempt = unit.recorder.attempt();
    BurnLog& burn_log = *unit.job.burn_log;
    History history{.label = attempt.label, .socket = attempt.socket, .unit_id = unit.otp.known_id()};
    history.id_origin = is_blank(history.unit_id) ? std::nullopt : burn_log.find_issued(history.unit_id);
    history.reads_exactly = unit.otp.waveform().dumps();
    history.crc = unit.otp.waveform().unseen_crc();
    history.open = burn_log.open_burns(field, {to_bytes(present), history.label, history.unit_id});
    if (field == Field::waveform && !history.crc.empty()) {
        std::ranges::copy_if(burn_log.open_burns(field, {history.crc}), std::back_inserter(history.open),
                             [&](const OpenBurn& burn) { return burn.after == history.crc; });
    }
    if (resume) {
        history.take_resume(field, present, attempt.context.resume_scope, burn_log);
    }
    return history;
}

void settle(Unit& unit, const History& history, ByteView found, ByteView verified) {
    for (const std::int64_t id : history.settled_by(found, verified)) {
        if (unit.job.burns_to_settle) {
            unit.job.burns_to_settle->push_back(id);
        } else {
            unit.job.burn_log->settle(id);
        }
    }
}

void burn_registers(Unit& unit, const Burn& plan) {
    run_registers(unit, plan);
}

void burn_selection(Unit& unit, const Burn& plan) {
    settling(unit, plan, [&] { run_registers(unit, plan); });
}

void burn_modes(Unit& unit, const std::optional<Burn>& plan, bool resume) {
    const Bytes found = unit.otp.known_registers().burned_together();
    const History history = history_of(unit, Field::options, found, resume);
    if (plan) {
        run_registers(unit, *plan);
    }
    settle(unit, history, found, unit.otp.known_registers().burned_together());
}

void burn_vcom(Unit& unit, const FindCode& find_code) {
    const Burn selection = plan_selection(unit.chip(), unit.otp.known_registers(), Field::vcom);
    settling(unit, selection, [&] { run_vcom(unit, selection, find_code); });
}

bool burn_waveform(Unit& unit, const Burn& plan, const WaveformCheck& check) {
    if (!follows_ssd1607(unit)) {
        return run_table(
            unit, {plan}, [&](BurnSession& session) { waveform_table_9_3(session, plan); }, check);
    }
    const Burn selection = plan_selection(unit.chip(), unit.otp.known_registers(), Field::waveform);
    bool verified = false;
    settling(unit, selection, [&] { verified = run_marked_waveform(unit, selection, plan, check); });
    return verified;
}

void burn_blind(Unit& unit, const BlindPlan& plan, const std::function<void()>& sense) {
    const Link::Deferral deferral(unit.link());
    const Field field = plan.data.field();
    // A chip may take its slot from the OTP only at a reset.
    const bool changes_slot = plan.slot == Slot::spare;
    if (changes_slot) {
        run_registers(unit, plan.select);
    }
    try {
        if (field == Field::waveform) {
            run_marked_waveform(unit, plan.select, plan.data, {});
        } else {
            run_vcom(unit, plan.select, [&] {
                sense();
                return plan.data;
            });
        }
    } catch (const Error& error) {
        throw changes_slot && error.outcome() != Outcome::unverified ? in_doubt(field, "was cut short", error)
                                                                     : error;
    }
    throw sent_blind(unit, field);
}

void burn_blind(Unit& unit, const Burn& options) {
    run_registers(unit, options);
    throw sent_blind(unit, options.field());
}

std::optional<Burn> missing_mark(Unit& unit, Field field) {
    const Registers registers = unit.otp.known_registers();
    if (!plan_selection(unit.chip(), registers, field).sets_bits()) {
        return std::nullopt;
    }
    return plan_missing_mark(unit.chip(), registers, field,
                             history_of(unit, Field::options, registers.burned_together(), false));
}

}  // namespace epd
