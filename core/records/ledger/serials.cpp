#include "core/records/ledger/serials.hpp"

#include <algorithm>
#include <limits>

#include <fmt/core.h>

#include "core/records/ids.hpp"
#include "core/records/ledger/serial_marks.hpp"
#include "core/text/escapes.hpp"

namespace epd {
namespace {

// Leaves room to add one.
constexpr std::int64_t highest_serial = std::numeric_limits<std::int64_t>::max() - 1;
constexpr std::int64_t most_skipped = 1'000'000;

const std::string usable_leases =
    " simulated = $1 AND sequence = $2 AND next_serial <= last_serial AND last_serial >= $3 AND "
    "next_serial <= $4";

std::optional<IssuedId> first_free(Database& ledger, bool simulated, const IdRequest& request,
                                   std::int64_t from, std::int64_t to) {
    Bytes previous;
    for (std::int64_t serial = from; serial <= to; ++serial) {
        Bytes user_id = request.make(serial);
        if (!is_taken(ledger, simulated, stored_id(user_id))) {
            return IssuedId{serial, std::move(user_id)};
        }
        // A list may repeat an entry without being the same to its end.
        const bool ignores_serial =
            serial > from && user_id == previous && user_id == request.make(request.last.value_or(serial));
        if (ignores_serial || serial - from >= most_skipped) {
            throw Error(
                Outcome::refused, Cause::duplicate_id,
                fmt::format("the user ID {} has already been given to a unit", id_for_people(user_id)),
                "check the unit's label, and the job's template and first serial");
        }
        previous = std::move(user_id);
    }
    return std::nullopt;
}

}  // namespace

SerialRange::SerialRange(const IdRequest& request, bool is_simulated)
    : simulated(is_simulated),
      sequence(storable(request.sequence)),
      first(request.first),
      last(std::min(request.last.value_or(highest_serial), highest_serial)) {}

bool is_taken(Database& ledger, bool simulated, const std::string& user_id) {
    return user_id.empty() ||
           ledger.integer(
               "SELECT EXISTS (SELECT 1 FROM user_ids WHERE simulated = $1 AND user_id = $2) "
               "OR EXISTS (SELECT 1 FROM attempts WHERE simulated = $1 AND user_id = $2) "
               "OR EXISTS (SELECT 1 FROM attempts INDEXED BY attempts_unfinished "
               "WHERE finished IS NULL AND simulated = $1 AND reserved_id = $2)",
               {simulated, user_id}) == 1;
}

Error serials_used_up(const SerialRange& range) {
    return {Outcome::station_error, Cause::serials_used_up,
            fmt::format("every serial of \"{}\" from {} to {} has been given out", printable(range.sequence),
                        range.first, range.last),
            "give the job more serials or a longer list of IDs"};
}

bool depends_on_line(Database& ledger, bool simulated) {
    return ledger.integer(simulated ? "SELECT EXISTS (SELECT 1 FROM leases WHERE simulated)"
                                    : "SELECT line IS NOT NULL FROM ledger") == 1;
}

IssuedId next_counted(Database& ledger, const Path& path, const SerialRange& range,
                      const IdRequest& request) {
    const auto highest = ledger.integer(
        "SELECT max(serial) FROM user_ids WHERE simulated = $1 AND sequence = $2 AND serial BETWEEN $3 AND "
        "$4",
        range.parameters());
    const auto lost = SerialMarks(path).lost(ledger, range);
    const auto used = std::max(highest, lost);
    auto found = first_free(ledger, range.simulated, request, used ? *used + 1 : range.first, range.last);
    if (!found) {
        throw serials_used_up(range);
    }
    if (lost > highest) {
        found->warning = fmt::format(
            "the ledger {} has no record of serial {}, which was given out; it was probably restored or "
            "deleted, so the serials go on at {}",
            path.string(), *lost, found->serial);
    } else if (!highest &&
               !ledger.integer("SELECT 1 FROM user_ids WHERE simulated = $1 AND serial IS NOT NULL LIMIT 1",
                               {range.simulated})) {
        found->warning = fmt::format(
            "the ledger {} has given out no {}serial before, and starts at {}; if this station has, stop and "
            "check --ledger",
            path.string(), range.simulated ? "simulated " : "", found->serial);
    }
    return std::move(*found);
}

std::optional<IssuedId> next_leased(Database& ledger, const SerialRange& range, const IdRequest& request) {
    std::optional<IssuedId> found;
    ledger.each("SELECT max(next_serial, $3), min(last_serial, $4) FROM leases WHERE" + usable_leases +
                    " ORDER BY next_serial",
                range.parameters(), [&](Row& row) {
                    if (!found) {
                        const std::int64_t from = row.integer();
                        found = first_free(ledger, range.simulated, request, from, row.integer());
                    }
                });
    return found;
}

void spend_leases(Database& ledger, const SerialRange& range, std::int64_t serial) {
    ledger.run("UPDATE leases SET next_serial = min(last_serial, $4) + 1 WHERE" + usable_leases,
               {range.simulated, range.sequence, range.first, serial});
}

void give_up_leases(Database& ledger) {
    ledger.run("UPDATE leases SET next_serial = last_serial + 1 WHERE next_serial <= last_serial");
}

std::int64_t leased_serials_left(Database& ledger, const SerialRange& range) {
    return ledger
        .integer(
            "SELECT sum(min(last_serial, $4) - max(next_serial, $3) + 1) FROM leases WHERE" + usable_leases,
            range.parameters())
        .value_or(0);
}

}  // namespace epd
