#pragma once

#include "core/records/ledger/file.hpp"
#include "core/records/ledger/ledger.hpp"

// A unit's earlier attempts, and taking one of them back.

namespace epd {

/// LedgerReader::history.
[[nodiscard]] std::vector<PastAttempt> read_history(LedgerFile& file, std::string_view label,
                                                    ByteView user_id, bool simulated);

/// Ledger::void_attempt.
VoidedAttempt take_back(LedgerFile& file, std::string_view uid, const Voiding& voiding,
                        const AttemptCheck& check);

}  // namespace epd
