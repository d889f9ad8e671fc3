#pragma once

namespace epd {

/// The C library takes a time zone that it does not know for UTC, and says nothing. This refuses one, with an
/// invalid-input Error.
void require_known_time_zone();

}  // namespace epd
