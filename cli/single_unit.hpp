#pragma once

#include <string>

#include "cli/global_options.hpp"
#include "cli/reply.hpp"
#include "core/records/ledger/ledger.hpp"
#include "core/station/unit_run.hpp"

namespace epd::cli {

/// Names the units whose burn was never read back, so that they are found and finished.
void warn_of_units_in_doubt(const LedgerReader& ledger, Reply& reply);

/// Runs a step on the module in one socket. Throws the unit's Error if it does not pass.
void run_step(const Step& step, const Setup& setup, const std::string& label, const GlobalOptions& globals,
              Reply& reply);

}  // namespace epd::cli
