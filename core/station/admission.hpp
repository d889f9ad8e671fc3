#pragma once

#include "core/station/unit_identity.hpp"

namespace epd {

/// Ties one unit to the ledger while it is worked on: it gives the unit its burn log and its user ID, and
/// applies the rules of UnitIdentity at the moments when they can be decided.
class Admission {
public:
    Admission(const LedgerReader& ledger, LedgerEntry& entry, const SocketContext& place, Attempt& attempt)
        : ledger_(ledger), entry_(entry), place_(place), attempt_(attempt) {}

    /// Runs the job on the unit, with its own services added to these.
    void run_job(const Job& job, UnitServices services);
    /// A single command is only warned of its label's past, since scripts may use a label for a whole lot.
    void run_command(const Step& step);

private:
    /// Outside any step. Returns whether the unit may go on.
    bool apply(const std::function<void()>& rule);
    void run(std::span<const Step> steps, UnitServices services);
    void identify(const std::optional<Registers>& registers);
    [[nodiscard]] Bytes assign_id(const IdSource& ids, const History& history);
    void require_settled() const;

    const LedgerReader& ledger_;
    LedgerEntry& entry_;
    const SocketContext& place_;
    Attempt& attempt_;
    UnitIdentity unit_;
    /// The ID that it is to have, and the one that it carried when that was decided.
    Bytes assigned_;
    Bytes carried_;
};

}  // namespace epd
