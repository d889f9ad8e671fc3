#include "core/station/unit_identity.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "core/otp/user_id.hpp"
#include "core/records/ids.hpp"
#include "core/records/ledger/reservations.hpp"
#include "core/records/verdicts.hpp"
#include "core/text/escapes.hpp"

namespace epd {
namespace {

std::string shown_id(ByteView id) {
    return is_blank(id) ? "no user ID" : "user ID " + describe_id(id);
}

std::string void_advice(const PastAttempt* attempt) {
    return fmt::format(
        "if the earlier scan was the wrong one, 'epdflash report --void {} --why TEXT' takes it back",
        attempt != nullptr ? attempt->uid : "ATTEMPT");
}

/// The newest attempt that read a module under this label, and did not turn it away.
const PastAttempt* last_under(const std::vector<PastAttempt>& history, const std::string& label) {
    const auto found = std::find_if(history.rbegin(), history.rend(), [&](const PastAttempt& past) {
        return past.label == label && past.registers && !is_refused_without_verdict(past.outcome, past.cause);
    });
    return found == history.rend() ? nullptr : &*found;
}

Bytes unfinished_id_under_label(const LedgerReader& ledger, const UnitIdentity& unit, bool simulated) {
    Bytes unfinished;
    for (const PastAttempt& past : ledger.history(unit.label, {}, simulated)) {
        const bool left_it =
            is_subset(unit.id, past.unfinished_id) || (past.registers && past.registers->user_id == unit.id);
        if (!past.unfinished_id.empty() && unit.id != past.unfinished_id && left_it &&
            !ledger.find_issued(past.unfinished_id, simulated).value_or(IdOrigin{}).verified) {
            unfinished = past.unfinished_id;
        }
    }
    return unfinished;
}

/// Refuses a module whose ID belongs to another label.
void require_rightful_label(const UnitIdentity& unit) {
    if (!unit.origin || unit.label.empty() || unit.label_agrees()) {
        return;
    }
    if (!unit.name_id.empty() && !unit.origin->label.empty()) {
        throw Error(Outcome::refused, Cause::wrong_label,
                    fmt::format("the unit carries user ID {}, which was given to label '{}'",
                                describe_id(unit.id), unit.origin->label),
                    "check that the module in the socket is the one that was scanned; " +
                        void_advice(last_under(unit.history, unit.origin->label)));
    }
    // Part of this label's ID may read as another unit's. That is borne only while there is a burn to finish.
    const bool can_be_finished = std::ranges::any_of(unit.id_burns.id_suspects(), [&](const OpenBurn& burn) {
        return unit.id_burns.made_here(burn) == History::Match::yes;
    });
    if (!unit.unfinished_id.empty() && unit.origin->kind != IdKind::shared && !can_be_finished) {
        throw duplicate_id(
            "was given", unit.id,
            fmt::format(", which this module carries; label '{}' was to get {}, and that burn is closed",
                        unit.label, describe_id(unit.unfinished_id)));
    }
}

void require_clear_resume(const UnitIdentity& unit) {
    if (!unit.label.empty()) {
        return;
    }
    std::set<std::string> names;
    for (const UnitInDoubt& doubt : unit.units_in_doubt) {
        const bool may_be_it = is_blank(unit.id) || is_subset(unit.id, doubt.user_id);
        if (doubt.socket == unit.socket && may_be_it && !doubt.resumed) {
            names.insert(doubt.label.empty() ? "one with no label" : "'" + doubt.label + "'");
        }
    }
    if (names.size() > 1) {
        throw Error(Outcome::refused, Cause::resume_unclear,
                    fmt::format("--resume could mean any of the units in doubt from socket {}: {}",
                                unit.socket, fmt::join(names, ", ")),
                    "give this unit's label with --unit; if it has none, first finish or dismiss the others");
    }
}

bool reads_as(const UnitIdentity& unit, const Registers& earlier) {
    const bool id_was_finished = std::ranges::any_of(
        unit.history, [&](const PastAttempt& past) { return is_subset(unit.id, past.unfinished_id); });
    return unit.registers.value().could_follow(earlier) &&
           (is_blank(earlier.user_id) || earlier.user_id == unit.id || id_was_finished);
}

void require_no_doubt(const UnitIdentity& unit, const Job& job) {
    // A burn that cannot be read back never passes, so one doubt need not keep the next burn from being made.
    if (job.burns() && !unit.registers) {
        return;
    }
    for (const UnitInDoubt& doubt : unit.own_doubts(unit.units_in_doubt)) {
        if (!job.can_settle(doubt.field)) {
            throw still_in_doubt(Outcome::refused, doubt);
        }
    }
}

void require_whole_id(const UnitIdentity& unit) {
    History history = unit.id_burns;
    // A label that has never met this ID does not show that it is another unit's: the scan may be wrong.
    if (history.id_suspects().empty()) {
        history.label.clear();
    }
    const bool is_shared = unit.origin && unit.origin->kind == IdKind::shared;
    for (const OpenBurn& burn : history.id_suspects()) {
        const bool certain = history.made_here(burn) == History::Match::yes;
        if (certain || !(unit.label_agrees() || is_shared)) {
            throw Error(Outcome::refused, certain ? Cause::unit_in_doubt : Cause::id_in_doubt,
                        fmt::format("user ID {} {} what is left of the burn of {} at {} in socket {}",
                                    describe_id(unit.id), certain ? "is" : "could be",
                                    describe_id(burn.wanted_id()), burn.time, burn.socket),
                        fmt::format("finish that burn with its own job; if this is another unit, give the "
                                    "label that it has passed under. Once "
                                    "that unit is scrapped, 'epdflash report --dismiss {}' ends the doubt",
                                    burn.id));
        }
    }
}

void require_unspoiled(const UnitIdentity& unit) {
    if (const auto spoiled = std::ranges::find_if(unit.history, &PastAttempt::spoiled);
        spoiled != unit.history.end()) {
        throw Error(Outcome::refused, Cause::unit_spoiled,
                    fmt::format("stray bits were burned into the unit at {}", spoiled->time),
                    "reject the unit");
    }
}

void require_attempts_left(const UnitIdentity& unit, const Job& job) {
    const auto failures = std::ranges::count_if(unit.history, [&](const PastAttempt& past) {
        return !past.voided && past.job_name == storable(job.name) && past.outcome == Outcome::fail;
    });
    if (job.max_attempts && failures >= *job.max_attempts) {
        throw Error(
            Outcome::refused, Cause::too_many_attempts,
            fmt::format("the unit has failed this job {}, and max_attempts is {}",
                        failures == 1 ? "once" : fmt::format("{} times", failures), *job.max_attempts),
            "reject the unit; 'epdflash report --void' takes back a failure that was the station's");
    }
}

/// A finished unit may be run again, but then there is nothing to burn.
void require_new_label(const UnitIdentity& unit, const Job& job) {
    for (const PastAttempt& past : unit.history) {
        if (!unit.label.empty() && past.label == unit.label && past.outcome == Outcome::pass &&
            past.job_name == storable(job.name)) {
            throw duplicate_label(unit.label, "a unit with it passed this job at " + past.time,
                                  void_advice(&past));
        }
    }
}

void require_retry(const UnitIdentity& unit, const Job& job, const RunContext& context) {
    if (!job.requires_blank || !unit.own_doubts(unit.units_in_doubt).empty()) {
        return;
    }
    bool burned = false;
    bool passed = false;
    for (const PastAttempt& past : unit.history) {
        if (past.job_name == storable(job.name)) {
            burned = burned || past.began_a_burn;
            passed =
                !past.voided && is_verdict(past.outcome, past.cause) ? past.outcome == Outcome::pass : passed;
        }
    }
    const bool resumed =
        context.resumes && std::ranges::count(unit.units_in_doubt, unit.socket, &UnitInDoubt::socket) > 0;
    if (passed || !(burned || resumed)) {
        throw Error(Outcome::refused, Cause::already_programmed,
                    fmt::format("the unit {}, and the job has require_blank = true",
                                passed ? "has already passed this job" : "is already programmed"),
                    "put in a blank module; to try a failed unit again, give its label");
    }
}

/// Where VCOM is in the sets, only the waveform tells two modules with no ID apart.
void require_same_waveform(const UnitIdentity& unit, const std::string& waveform) {
    for (auto past = unit.history.rbegin(); past != unit.history.rend(); ++past) {
        if (past->label != unit.label || is_refused_without_verdict(past->outcome, past->cause)) {
            continue;
        }
        if (past->outcome == Outcome::pass && !past->waveform.empty() && past->waveform != waveform) {
            throw duplicate_label(unit.label,
                                  "it passed on a module with another waveform or VCOM, at " + past->time,
                                  void_advice(&*past));
        }
        if (past->began_a_burn || !past->waveform.empty()) {
            return;
        }
    }
}

bool reads_blank(Field field, const Registers& registers, const OtpSummary& read) {
    // Its first byte selects the spare slots, which may be blank while the others are not.
    const bool has_no_flag = registers.options.at(0) == 0;
    switch (field) {
    case Field::waveform:
        return has_no_flag && read.contains("waveform_sha256") && read.at("waveform_sha256") == "blank";
    case Field::vcom:
        return has_no_flag && registers.vcom == 0;
    case Field::init_code:
        return read.contains("init_code") && is_blank(from_hex(read.at("init_code")));
    case Field::options:
        break;
    }
    return is_blank(registers.burned_together());
}

}  // namespace

std::vector<UnitInDoubt> UnitIdentity::own_doubts(std::vector<UnitInDoubt> units) const {
    std::erase_if(units, [&](const UnitInDoubt& doubt) {
        return (name_label.empty() || doubt.label != name_label) &&
               (name_id.empty() || doubt.user_id != name_id);
    });
    return units;
}

UnitIdentity identify_unit(const LedgerReader& ledger, BurnLog& burn_log, const Attempt& attempt,
                           const std::optional<Registers>& registers) {
    const bool simulated = attempt.context.simulated;
    UnitIdentity unit{.label = storable(attempt.label),
                      .socket = storable(attempt.socket),
                      .registers = registers,
                      .id = registers ? registers->user_id : Bytes{}};
    if (!is_blank(unit.id)) {
        unit.origin = burn_log.find_issued(unit.id);
        unit.id_burns = {.label = attempt.label,
                         .socket = attempt.socket,
                         .unit_id = unit.id,
                         .id_origin = unit.origin,
                         .open = burn_log.open_burns(Field::options,
                                                     {registers->burned_together(), attempt.label, unit.id})};
    }
    if (!unit.label.empty()) {
        unit.id_of_label = ledger.id_of_label(unit.label, simulated);
        unit.unfinished_id = unfinished_id_under_label(ledger, unit, simulated);
    }
    unit.name_label = unit.label;
    // Half of one ID may read as the whole of another.
    if (const auto& origin = unit.origin;
        origin && origin->kind != IdKind::shared && unit.unfinished_id.empty() &&
        (origin->kind == IdKind::own || unit.label.empty() || origin->label.empty() || unit.label_agrees())) {
        unit.name_id = unit.id;
        unit.name_label = unit.label.empty() ? origin->label : unit.label;
    }
    if (unit.is_named()) {
        unit.history = ledger.history(unit.name_label, unit.name_id, simulated);
    }
    if (unit.is_named() || attempt.context.resumes) {
        unit.units_in_doubt = ledger.units_in_doubt(simulated);
    }
    return unit;
}

void require_right_unit(const UnitIdentity& unit, const RunContext& context) {
    require_rightful_label(unit);
    if (context.resumes) {
        require_clear_resume(unit);
    }
}

void require_labels_module(const UnitIdentity& unit) {
    if (unit.label.empty() || !unit.registers) {
        return;
    }
    const PastAttempt* last = last_under(unit.history, unit.label);
    const bool is_finished = unit.label_agrees() && unit.origin->verified && unit.origin->kind == IdKind::own;
    Bytes theirs = is_finished ? unit.id : unit.id_of_label;
    if (last != nullptr && !reads_as(unit, last->registers.value())) {
        theirs = last->registers.value().user_id;
    } else if (theirs.empty() || theirs == unit.id) {
        return;
    }
    throw duplicate_label(unit.label,
                          theirs == unit.id ? "it was on a module with another VCOM or other options"
                                            : fmt::format("it was on a module with {}, and this one has {}",
                                                          shown_id(theirs), shown_id(unit.id)),
                          void_advice(last));
}

void require_admissible(const UnitIdentity& unit, const Job& job) {
    require_labels_module(unit);
    require_no_doubt(unit, job);
    // A job that gives out IDs looks into that when it plans this one's.
    if (!job.ids) {
        require_whole_id(unit);
    }
    require_unspoiled(unit);
    require_attempts_left(unit, job);
}

void require_plan_fits(const UnitIdentity& unit, const Job& job, const RunContext& context, bool burns) {
    burns ? require_new_label(unit, job) : require_retry(unit, job, context);
}

void require_nothing_lost(const UnitIdentity& unit, const OtpSummary& read) {
    if (unit.label.empty() || !unit.registers) {
        return;
    }
    if (const auto waveform = read.find("waveform_sha256");
        waveform != read.end() && waveform->second != "blank") {
        require_same_waveform(unit, waveform->second);
    }
    // Once a module is said to be scrapped, another may take its label.
    for (auto past = unit.history.rbegin(); past != unit.history.rend() && !past->dismissed; ++past) {
        for (const Field field : past->burned) {
            if (past->label == unit.label && reads_blank(field, *unit.registers, read)) {
                throw duplicate_label(
                    unit.label,
                    fmt::format("it was on a module that got its {} burn at {}, and this one has not",
                                field_names.at(static_cast<std::size_t>(field)), past->time),
                    void_advice(&*past));
            }
        }
    }
}

Error still_in_doubt(Outcome outcome, const UnitInDoubt& doubt) {
    return {outcome, Cause::unit_in_doubt,
            fmt::format("the unit is in doubt: its {} burn at {} in socket {} was never verified",
                        field_names.at(static_cast<std::size_t>(doubt.field)), doubt.time, doubt.socket),
            fmt::format("run '{}' on it again, with its label or --resume", doubt.job_name)};
}

}  // namespace epd
