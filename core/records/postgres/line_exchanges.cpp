#include "core/records/postgres/line_exchanges.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "core/records/postgres/line_database.hpp"

namespace epd {
namespace {

// Small enough that a socket waiting for its turn on the ledger hardly notices.
constexpr std::int64_t ids_in_batch = 500;
constexpr std::int64_t records_in_batch = 100;

const std::string id_columns =
    "simulated, user_id, sequence, serial, job, label, verified, kind, revision, released";
const std::string record_columns =
    "uid, revision, simulated, station, socket, operator, work_order, job, job_checksum, tool_version, "
    "panel, "
    "chip, label, user_id, serial, id_burn, started, finished, duration_ms, outcome, cause, message, hint, "
    "stage, vcom_volts, vcom_low, vcom_high, details, burns, meant_id, voided, voided_by, void_reason";
const std::string ready_to_upload =
    " NOT uploaded AND (finished IS NOT NULL OR id IN (SELECT value FROM json_each($1)))";

constexpr std::string_view merged_columns =
    "sequence, serial, job, label, verified, kind, revision, released";
constexpr std::string_view merged_id_as_it_is =
    "user_ids.sequence, user_ids.serial, user_ids.job, user_ids.label, user_ids.verified, user_ids.kind, "
    "user_ids.revision, user_ids.released";

/// Those columns, when news of an ID meets what is known of it. The later revision has the label, and says
/// whether the ID is released; `later` decides a tie, which the line wins.
std::string merged_id(std::string_view later) {
    return fmt::format(R"sql(
        coalesce(nullif(user_ids.sequence, ''), excluded.sequence), coalesce(user_ids.serial, excluded.serial),
        coalesce(nullif(user_ids.job, ''), excluded.job),
        CASE WHEN excluded.revision {0} user_ids.revision AND excluded.revision > 0
                  OR user_ids.revision = 0 AND user_ids.label = '' THEN excluded.label ELSE user_ids.label END,
        user_ids.verified OR excluded.verified,
        CASE WHEN excluded.kind > user_ids.kind THEN excluded.kind ELSE user_ids.kind END,
        CASE WHEN excluded.revision > user_ids.revision THEN excluded.revision ELSE user_ids.revision END,
        CASE WHEN excluded.revision {0} user_ids.revision THEN excluded.released ELSE user_ids.released END)sql",
                       later);
}

/// Rows of the ledger on their way to the line.
struct Batch {
    /// The row's number and state when it was read. One that changes meanwhile is sent again.
    std::vector<Parameters> keys;
    Parameters values;
    /// "($1, $2), ($3, $4)"
    std::string placeholders;

    void add(Row& row) {
        keys.push_back({row.integer(), row.integer()});
        const char* before = placeholders.empty() ? "(" : ", (";
        for (Parameter& value : row.rest()) {
            values.push_back(std::move(value));
            placeholders += fmt::format("{}${}", std::exchange(before, ", "), values.size());
        }
        placeholders += ')';
    }
};

std::int64_t send_ids(Database& line, const Batch& batch, const std::string& ledger_uid) {
    lock_line(line);
    Parameters values = batch.values;
    values.emplace_back(ledger_uid);
    line.run(fmt::format("INSERT INTO user_ids ({0}) VALUES {1} ON CONFLICT (simulated, user_id) "
                         "DO UPDATE SET ({2}) = ({3}), change = excluded.change "
                         "WHERE ({4}) IS DISTINCT FROM ({3})",
                         id_columns, batch.placeholders, merged_columns, merged_id(">"), merged_id_as_it_is),
             batch.values);
    const std::string clashes = fmt::format(
        "SELECT count(*) FROM (VALUES {}) AS sent ({}), LATERAL (SELECT first_serial, ledger FROM leases "
        "WHERE simulated = sent.simulated::boolean AND sequence = sent.sequence "
        "AND last_serial >= sent.serial::bigint ORDER BY last_serial LIMIT 1) AS lease "
        "WHERE first_serial <= sent.serial::bigint AND ledger <> ${}",
        batch.placeholders, id_columns, values.size());
    return line.integer(clashes, values).value_or(0);
}

void keep_ids(Database& ledger, const std::vector<Parameters>& fetched) {
    for (const Parameters& id : fetched) {
        ledger.run(
            fmt::format(
                "INSERT INTO user_ids ({}, uploaded) VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, 1) "
                "ON CONFLICT DO UPDATE SET ({}) = ({})",
                id_columns, merged_columns, merged_id(">=")),
            id);
    }
    if (!fetched.empty()) {
        ledger.run("UPDATE ledger SET line_cursor = $11", fetched.back());
    }
    ledger.run(
        "UPDATE leases SET next_serial = last_serial + 1 WHERE next_serial <= last_serial AND EXISTS ("
        "SELECT 1 FROM user_ids u WHERE u.simulated = leases.simulated AND u.sequence = leases.sequence "
        "AND u.serial BETWEEN next_serial AND last_serial)");
}

/// The images that the batch's burns name, by hash.
std::vector<Parameters> images_of(Database& ledger, const Batch& batch) {
    return ledger.rows(
        "SELECT sha256, hex(bytes) FROM images WHERE sha256 IN (SELECT substr(c.value, 8) FROM burns, "
        "json_each(json_array(held, wanted, read_back)) c "
        "WHERE attempt IN (SELECT id FROM attempts WHERE NOT uploaded AND id <= $1)) ORDER BY sha256",
        batch.keys.back());
}

}  // namespace

std::int64_t share_user_ids(LineSession& session) {
    std::int64_t clashes = 0;
    for (bool more = true; more;) {
        Batch batch;
        const auto cursor = session.ledger().read([&](Database& ledger) {
            ledger.each("SELECT id, 2 * revision + verified, " + id_columns +
                            " FROM user_ids WHERE NOT uploaded ORDER BY id LIMIT $1",
                        {ids_in_batch}, [&](Row& row) { batch.add(row); });
            return ledger.integer("SELECT line_cursor FROM ledger");
        });
        std::vector<Parameters> fetched;
        session.exchange(
            [&](Database& line) {
                clashes += batch.keys.empty() ? 0 : send_ids(line, batch, session.ledger_uid());
                fetched = line.rows(
                    "SELECT simulated::integer, user_id, sequence, serial, job, label, verified::integer, "
                    "kind, revision, released::integer, change "
                    "FROM user_ids WHERE change > $1 ORDER BY change LIMIT $2",
                    {cursor, ids_in_batch});
                return !batch.keys.empty() || !fetched.empty();
            },
            [&](Database& ledger) {
                for (const Parameters& key : batch.keys) {
                    ledger.run(
                        "UPDATE user_ids SET uploaded = 1 WHERE id = $1 AND 2 * revision + verified = $2",
                        key);
                }
                keep_ids(ledger, fetched);
            });
        more = std::ssize(batch.keys) == ids_in_batch || std::ssize(fetched) == ids_in_batch;
    }
    return clashes;
}

bool lease_block(LineSession& session, const SerialRange& range, const LeaseRequest& request) {
    SerialRange block = range;
    session.exchange(
        [&](Database& line) {
            lock_line(line);
            const auto highest = line.integer(
                "SELECT greatest((SELECT max(last_serial) FROM leases WHERE simulated = $1 AND sequence = $2 "
                "AND last_serial >= $3 AND first_serial <= $4), (SELECT max(serial) FROM user_ids "
                "WHERE simulated = $1 AND sequence = $2 AND serial BETWEEN $3 AND $4))",
                range.parameters());
            block.first = highest ? *highest + 1 : range.first;
            if (block.first > range.last) {
                return false;
            }
            const std::int64_t share = (range.last - block.first) / 8 + 1;
            const std::int64_t size = std::min(request.most, share);
            if (request.in_stock > (size - 1) / 2 || (share == 1 && !request.needed)) {
                return false;
            }
            block.last = block.first + size - 1;
            line.run("INSERT INTO leases VALUES ($1, $2, $3, $4, $5, $6)",
                     {block.simulated, block.sequence, block.first, block.last, session.ledger_uid(),
                      session.station()});
            return true;
        },
        [&](Database& ledger) {
            ledger.run(
                "INSERT INTO leases (simulated, sequence, first_serial, last_serial, next_serial) "
                "VALUES ($1, $2, $3, $4, $3)",
                block.parameters());
        });
    return block.first <= range.last;
}

std::int64_t upload_records(LineSession& session) {
    Batch batch;
    const auto images = session.ledger().read([&](Database& ledger) {
        ledger.each(
            "SELECT id, revision, " + record_columns + ", (SELECT uid FROM ledger) FROM records WHERE" +
                ready_to_upload + " ORDER BY id LIMIT $2",
            {session.ledger().abandoned(ledger), records_in_batch}, [&](Row& row) { batch.add(row); });
        return batch.keys.empty() ? std::vector<Parameters>() : images_of(ledger, batch);
    });
    if (batch.keys.empty()) {
        return 0;
    }
    session.exchange(
        [&](Database& line) {
            for (const Parameters& image : images) {
                line.run("INSERT INTO images VALUES ($1, decode($2, 'hex')) ON CONFLICT DO NOTHING", image);
            }
            // Only a backup taken in the middle of an attempt, a settled burn or a voiding brings a second
            // revision.
            std::string replacements = "excluded." + record_columns;
            for (auto at = replacements.find(' '); at != std::string::npos;
                 at = replacements.find(' ', at + 1)) {
                replacements.insert(at + 1, "excluded.");
            }
            line.run(fmt::format("INSERT INTO records ({0}, ledger) VALUES {1} ON CONFLICT (uid) DO UPDATE "
                                 "SET ({0}) = ({2}) WHERE excluded.revision > records.revision",
                                 record_columns, batch.placeholders, replacements),
                     batch.values);
            return true;
        },
        [&](Database& ledger) {
            for (const Parameters& key : batch.keys) {
                ledger.run("UPDATE attempts SET uploaded = 1 WHERE id = $1 AND revision = $2", key);
            }
        });
    return std::ssize(batch.keys);
}

std::int64_t records_to_upload(LedgerFile& file) {
    return file.read([&](Database& ledger) {
        return ledger
            .integer("SELECT count(*) FROM attempts WHERE" + ready_to_upload, {file.abandoned(ledger)})
            .value_or(0);
    });
}

}  // namespace epd
