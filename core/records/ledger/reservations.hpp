#pragma once

#include "core/otp/burn_log.hpp"
#include "core/records/ledger/file.hpp"

// The rule that a label, and an ID that is a unit's own, is on one module. An attempt holds its label from
// its beginning, and its ID from its planning, until it ends. From then on its record and its burns speak for
// it. Each function runs within the caller's turn on the ledger, and takes labels and IDs as they are stored.

namespace epd {

/// The attempt that asks.
struct Claimant {
    /// A dry run has no row, and comes after every other.
    std::int64_t row = 0;
    bool simulated = false;
    std::string label;
};

/// The refusal "duplicate-label", if an attempt that began earlier is still at work under the label.
[[nodiscard]] std::optional<Error> find_label_conflict(const LedgerFile& file, Database& ledger,
                                                       const Claimant& claimant);

/// BurnLog::id_conflict.
[[nodiscard]] std::optional<Error> find_id_conflict(const LedgerFile& file, Database& ledger,
                                                    const Claimant& claimant, const std::string& user_id,
                                                    IdUse use);

/// `why` completes "label 'SN1' is a duplicate: ...".
[[nodiscard]] Error duplicate_label(std::string_view label, std::string_view why,
                                    std::string_view advice = "");
/// `how` completes "another unit ... user ID L7".
[[nodiscard]] Error duplicate_id(std::string_view how, ByteView user_id, std::string_view details = "");

}  // namespace epd
