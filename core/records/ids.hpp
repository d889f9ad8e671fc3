#pragma once

#include <string>
#include <string_view>

#include "core/base/bytes.hpp"

// How IDs are written in records and reports.

namespace epd {

/// Twenty hex digits, padded as the OTP holds the ID. Empty for a blank one.
[[nodiscard]] std::string stored_id(ByteView user_id);

/// The ID as text where it is text, otherwise as hex.
[[nodiscard]] std::string id_for_people(ByteView user_id);

/// The reverse of `to_hex`. It stops at anything that is not a pair of digits.
[[nodiscard]] Bytes from_hex(std::string_view digits);

/// 32 random hex digits.
[[nodiscard]] std::string random_uid();

}  // namespace epd
