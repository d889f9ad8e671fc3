#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "core/otp/user_id.hpp"
#include "core/station/record.hpp"

// How names, IDs and times are written in records and reports.

namespace epd {

/// Valid UTF-8 with no NUL, as databases and JSON need. Any other byte becomes "\xFF", so that labels which
/// differ stay different.
[[nodiscard]] std::string storable(std::string_view text);

/// The same, with control characters spelled out too: safe in XML, in HTML and on a terminal.
[[nodiscard]] std::string printable(std::string_view text);

inline constexpr std::size_t stored_id_size = 10;

/// Twenty hex digits, padded as the OTP holds the ID. Empty for a blank one.
[[nodiscard]] std::string stored_id(ByteView user_id);

/// The ID as text where it is text, otherwise as hex.
[[nodiscard]] std::string id_for_people(ByteView user_id);

/// The reverse of `to_hex`. It stops at anything that is not a pair of digits.
[[nodiscard]] Bytes from_hex(std::string_view digits);

/// "2026-03-14T09:26:53.589Z"
[[nodiscard]] std::string to_iso8601(UtcTime time);

/// A date, or a date and time with optional seconds, fraction and offset. UTC unless it says otherwise.
[[nodiscard]] std::optional<UtcTime> from_iso8601(std::string_view text);

/// 32 random hex digits.
[[nodiscard]] std::string random_uid();

}  // namespace epd
