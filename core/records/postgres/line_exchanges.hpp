#pragma once

#include "core/records/ledger/serials.hpp"
#include "core/records/postgres/line_session.hpp"

// What a station and the line database tell each other. Each can be repeated, or cut short at any point.

namespace epd {

/// Sends the user IDs that the ledger has given out or burned and fetches the other stations', so that every
/// ledger can avoid and recognise them with the network down. A lease that turns out to hold a used serial is
/// given up. Returns how many of those sent have a serial that was leased to another ledger.
[[nodiscard]] std::int64_t share_user_ids(LineSession& session);

struct LeaseRequest {
    std::int64_t most = 0;
    std::int64_t in_stock = 0;
    /// A unit is waiting for a serial.
    bool needed = false;
};

/// Leases an eighth of what is left of the range, up to `most`, unless half of that is still in stock. The
/// last serials go one at a time, and only when needed. Returns false if the range is used up.
[[nodiscard]] bool lease_block(LineSession& session, const SerialRange& range, const LeaseRequest& request);

/// Uploads one batch of the attempts that have ended, and returns how many; 0 when none is waiting.
[[nodiscard]] std::int64_t upload_records(LineSession& session);

[[nodiscard]] std::int64_t records_to_upload(LedgerFile& file);

}  // namespace epd
