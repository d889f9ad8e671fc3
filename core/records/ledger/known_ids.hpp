#pragma once

#include "core/records/database.hpp"
#include "core/records/ledger/ledger.hpp"

// The ledger's user_ids table: where each ID came from, and whose it is. Each function runs within the
// caller's turn on the ledger, and takes IDs as they are stored.

namespace epd {

/// SQL for the ID that the unit of an attempt has, or is to have once its burn is finished.
inline constexpr const char* id_of_attempt = "iif(id_burn <> 'done' AND meant_id <> '', meant_id, user_id)";

[[nodiscard]] std::optional<IdOrigin> origin_of(Database& ledger, bool simulated, const std::string& user_id);

/// LedgerReader::id_of_label.
[[nodiscard]] std::string verified_id_of(Database& ledger, bool simulated, const std::string& label);

/// The attempt with the row `attempt` is about to give its unit this ID. Returns whether the ID is new.
bool remember_id(Database& ledger, std::int64_t attempt, const std::string& user_id, const IdOrigin& origin);

/// Frees an ID that was new, once it is certain that the attempt's burn of it set no bit.
void release_id(Database& ledger, std::int64_t attempt);

void mark_verified(Database& ledger, bool simulated, const std::string& user_id);

/// Learns from an attempt that has ended which label its unit's ID belongs to.
void tie_label_to_id(Database& ledger, std::int64_t row, const Attempt& attempt);

/// Undoes that for a voided attempt, unless another says the same.
void untie_label(Database& ledger, std::int64_t row);

}  // namespace epd
