#pragma once

#include <optional>
#include <string>

#include "core/records/postgres/postgres.hpp"

namespace epd {

/// The name that the database drew when its schema was made; nothing if it has none. Refuses a newer schema.
[[nodiscard]] std::optional<std::string> line_identity(Database& line);

/// Makes the schema or brings it up to date. Any number of stations may try at once.
void ensure_line_schema(Postgres& line);

/// For a report, at the start of a transaction that is never committed. An older schema is left as it is,
/// since upgrading it would stop older stations, and a missing one is not made: the transaction sees an
/// upgraded copy.
void read_as_current_schema(Postgres& line);

/// Makes other stations wait until the transaction ends.
void lock_line(Database& line);

}  // namespace epd
