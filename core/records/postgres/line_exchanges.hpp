#pragma once

#include "core/records/ledger/serials.hpp"
#include "core/records/postgres/line_session.hpp"

// What a station and the line database tell each other. Each can be repeated, or cut short at any point.

namespace epd {

/// Sends the user IDs that the ledger has given out or burned and fetches the other stations', so that every
/// ledger can avoid and recognise them with the network down. A lease that turns out to hold a used serial is
/// given up. Returns how many of those sent have a serial that was leased to another ledger.
[[nodiscard]] std::int64_t share_user_ids(LineSession& session);

/// Leases up to `size` serials above all that the line knows of in the range. False if there are none.
[[nodiscard]] bool lease_block(LineSession& session, const SerialRange& range, std::int64_t size);

/// Uploads one batch of the attempts that have ended, and returns how many; 0 when none is waiting.
[[nodiscard]] std::int64_t upload_records(LineSession& session);

[[nodiscard]] std::int64_t records_to_upload(LedgerFile& file);

}  // namespace epd
