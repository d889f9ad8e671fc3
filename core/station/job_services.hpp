#pragma once

#include "core/station/job.hpp"

namespace epd {

/// Ties one unit of a job to the ledger: its journal, its user ID and the check of its label. The result
/// refers to all four arguments.
[[nodiscard]] UnitServices job_services(const Job& job, const LedgerReader& ledger, LedgerEntry& entry,
                                        Attendant& attendant, Attempt& attempt);

}  // namespace epd
