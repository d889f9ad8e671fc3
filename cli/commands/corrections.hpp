#pragma once

#include "cli/arguments.hpp"
#include "cli/reply.hpp"
#include "core/reports/selection.hpp"

namespace epd::cli {

/// The options of `report` that change the ledger: --dismiss, --void and --accept-copy. False if none was
/// given.
[[nodiscard]] bool correct_ledger(const Filter& filter, const Arguments& arguments, Reply& reply);

}  // namespace epd::cli
