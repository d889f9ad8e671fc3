#pragma once

#include "cli/command.hpp"
#include "core/records/ledger/ledger.hpp"
#include "core/station/unit_run.hpp"

namespace epd::cli {

[[nodiscard]] Step make_step(const Command& command, const Request& request);

/// Names the units whose burn was never read back, so that they are found and finished.
void warn_of_units_in_doubt(const LedgerReader& ledger, Reply& reply);

/// Runs a command's operation on the module in one socket. Throws the unit's Error if it does not pass.
void run_on_one_unit(const Command& command, const Arguments& arguments, Reply& reply);

/// The second half of that.
void run_step(const Step& step, const Setup& setup, const Arguments& arguments, Reply& reply);

}  // namespace epd::cli
