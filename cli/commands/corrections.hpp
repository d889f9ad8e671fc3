#pragma once

#include <limits>

#include "cli/global_options.hpp"
#include "cli/reply.hpp"
#include "core/reports/selection.hpp"

namespace epd::cli {

/// The options of `report` that change the ledger.
struct CorrectionOptions {
    OptionSet& set;
    IntegerOption dismiss{
        set,
        {"dismiss", "BURN", "report nothing, and close this burn in doubt: its unit was scrapped"},
        1,
        std::numeric_limits<int>::max()};
    TextOption attempt_to_void{
        set, {"void", "ATTEMPT", "report nothing, and take back this attempt, such as a wrong scan"}};
    TextOption why{set, {"why", "TEXT", "the reason for --void, which is recorded"}};
    FlagOption accept_copy{set, "accept-copy", "report nothing, and stop warning that the ledger is a copy"};
};

/// False if no correction was asked for.
[[nodiscard]] bool correct_ledger(const CorrectionOptions& corrections, const Filter& filter,
                                  const GlobalOptions& globals, Reply& reply);

}  // namespace epd::cli
