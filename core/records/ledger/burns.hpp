#pragma once

#include "core/attempt/attempt.hpp"
#include "core/otp/burn_log.hpp"
#include "core/records/ledger/file.hpp"

namespace epd {

/// OTP contents as the burns table holds them: hex if short, otherwise the name of an image that is kept
/// once.
[[nodiscard]] std::string store_contents(Database& ledger, ByteView contents);

/// The user ID that the burn gives its unit, as stored; empty if it leaves the ID as it is.
[[nodiscard]] std::string new_user_id(const BurnIntent& intent);

[[nodiscard]] std::string_view to_string(BurnResult result);
[[nodiscard]] Field field_named(std::string_view name);

/// BurnLog::has_verified. It reads every burn, which only --resume has to.
[[nodiscard]] bool has_verified_burn(LedgerFile& file, const RunContext& context, Field field,
                                     const UnitTraits& unit);

/// BurnLog::open_burns, for units of this chip. It leaves out every attempt that is still running.
[[nodiscard]] std::vector<OpenBurn> read_open_burns(LedgerFile& file, const RunContext& context, Field field,
                                                    const UnitTraits& unit);

}  // namespace epd
