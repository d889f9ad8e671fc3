#pragma once

#include "core/attempt/attempt.hpp"
#include "core/records/database.hpp"

// Writing the ledger's attempts table, within the caller's transaction.

namespace epd {

/// Returns the row's number.
[[nodiscard]] std::int64_t insert_attempt(Database& ledger, const Attempt& attempt);

/// Gives an unfinished attempt the outcome that it would have if its process died now.
void assume_cut_short(Database& ledger, std::int64_t id);

void finish_attempt(Database& ledger, std::int64_t id, const Attempt& attempt);

/// The VCOM that the attempt sensed or programmed, if any.
[[nodiscard]] const Finding* vcom_finding(const Attempt& attempt);

}  // namespace epd
