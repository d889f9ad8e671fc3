#include "core/station/job_services.hpp"

#include <fmt/core.h>

namespace epd {
namespace {

void require_new_label(const Job& job, const LedgerReader& ledger, const Attempt& attempt) {
    for (const PastAttempt& past : ledger.label_history(attempt.label, attempt.context.simulated)) {
        if (past.outcome == Outcome::pass && past.job_name == job.name) {
            throw Error(Outcome::refused, "duplicate-label",
                        fmt::format("label '{}' is a duplicate: a unit with it passed this job at {}",
                                    attempt.label, past.time),
                        "set the unit aside and check its label");
        }
    }
}

}  // namespace

UnitServices job_services(const Job& job, const LedgerReader& ledger, LedgerEntry& entry,
                          Attendant& attendant, Attempt& attempt) {
    UnitServices services{.journal = &entry};
    // Asked when the burn is planned and again when it is made, which must not take two serials.
    services.assign_id = [&, id = Bytes{}, carried = Bytes{}](const History& history) mutable {
        if (id.empty() || carried != history.unit_id) {
            id = job.ids->assign(history, ledger, entry, attendant, attempt);
            carried = history.unit_id;
        }
        return id;
    };
    // A finished unit may be run again, but then there is nothing to burn.
    services.before_burning = [&] { require_new_label(job, ledger, attempt); };
    return services;
}

}  // namespace epd
