#pragma once

#include "core/otp/history.hpp"
#include "core/records/ledger/ledger.hpp"
#include "core/station/job.hpp"

// Which unit is in a socket, as far as its label, its OTP and the ledger can tell, and whether its past lets
// it be worked on. Only `identify_unit` looks anything up. The rules are pure, and throw a refused Error.

namespace epd {

struct UnitIdentity {
    /// As the ledger spells them.
    std::string label;
    std::string socket;
    /// Nothing where they cannot be read.
    std::optional<Registers> registers;
    Bytes id;
    std::optional<IdOrigin> origin;
    /// The ID that a job gave to its label; empty if none did.
    Bytes id_of_label;
    /// The ID whose burn under this label did not end, if the module holds what that could have left.
    Bytes unfinished_id;
    /// What the ledger knows it by: its ID if that names it, and its label or else that ID's.
    Bytes name_id;
    std::string name_label;
    /// Oldest first.
    std::vector<PastAttempt> history;
    /// The open burns of user IDs that bear on it.
    History id_burns;
    /// Every unit in doubt at this station, newest first.
    std::vector<UnitInDoubt> units_in_doubt;

    /// Whether it has a label, or an ID that no other module has.
    [[nodiscard]] bool is_named() const { return !label.empty() || !name_id.empty(); }
    /// Whether its ID is known to be this label's.
    [[nodiscard]] bool label_agrees() const { return origin && !label.empty() && origin->label == label; }
    /// Those of `units` that are certainly this one.
    [[nodiscard]] std::vector<UnitInDoubt> own_doubts(std::vector<UnitInDoubt> units) const;
};

[[nodiscard]] UnitIdentity identify_unit(const LedgerReader& ledger, BurnLog& burn_log,
                                         const Attempt& attempt, const std::optional<Registers>& registers);

/// For a single command and a job alike: the label fits the module's ID, and --resume means one unit.
void require_right_unit(const UnitIdentity& unit, const RunContext& context);

/// Refuses a label that was on another module.
void require_labels_module(const UnitIdentity& unit);

/// For a job, before anything is planned.
void require_admissible(const UnitIdentity& unit, const Job& job);

/// For a job, once its burns are planned.
void require_plan_fits(const UnitIdentity& unit, const Job& job, const RunContext& context, bool burns);

/// Refuses a module that reads blank where the module of its label was burned, or has another waveform.
void require_nothing_lost(const UnitIdentity& unit, const OtpSummary& read);

[[nodiscard]] Error still_in_doubt(Outcome outcome, const UnitInDoubt& doubt);

}  // namespace epd
