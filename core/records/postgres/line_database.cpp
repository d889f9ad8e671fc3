#include "core/records/postgres/line_database.hpp"

#include <fmt/core.h>

#include "core/records/ledger/schema.hpp"
#include "core/records/postgres/line_schema.hpp"

namespace epd {
namespace {

Error unusable(const std::string& problem, std::string hint) {
    return {Outcome::station_error, Cause::wrong_line_db, "line database: " + problem, std::move(hint)};
}

std::size_t checked_version(Database& line) {
    // A query and not to_regclass, whose cache can miss what another station has just committed.
    if (!line.integer("SELECT 1 FROM pg_tables WHERE schemaname = 'epdflash' AND tablename = 'line'")) {
        return 0;
    }
    const auto version =
        static_cast<std::size_t>(line.integer("SELECT version FROM epdflash.line").value_or(0));
    if (version > line_migrations.size()) {
        throw unusable(fmt::format("its schema is version {}, newer than this program's {}", version,
                                   line_migrations.size()),
                       "upgrade epdflash on this station");
    }
    return version;
}

}  // namespace

std::optional<std::string> line_identity(Database& line) {
    return checked_version(line) == 0 ? std::nullopt : line.text("SELECT uid FROM epdflash.line");
}

void ensure_line_schema(Postgres& line) {
    if (checked_version(line) == line_migrations.size()) {
        return;
    }
    if (const auto encoding = line.text("SHOW server_encoding");
        encoding != "UTF8" && encoding != "SQL_ASCII") {
        throw unusable(fmt::format("its encoding, {}, cannot hold every label", encoding.value_or("")),
                       "make the database with createdb --encoding UTF8 --template template0");
    }
    Transaction transaction(line, "BEGIN");
    lock_line(line);
    // An administrator may have made the schema for a role that has no right to.
    if (!line.integer("SELECT 1 FROM pg_namespace WHERE nspname = 'epdflash'")) {
        line.run("CREATE SCHEMA epdflash");
    }
    for (std::size_t version = checked_version(line); version < line_migrations.size(); ++version) {
        line.script(line_migrations.at(version));
        line.run("UPDATE line SET version = $1", {version + 1});
    }
    transaction.commit();
}

void read_as_current_schema(Postgres& line) {
    const std::size_t found = checked_version(line);
    if (found == line_migrations.size()) {
        line.run("SET TRANSACTION READ ONLY");
        return;
    }
    line.run("SET LOCAL search_path = pg_temp");
    for (std::size_t version = 0; version < line_migrations.size(); ++version) {
        if (version == found && found > 0) {
            line.script(
                "INSERT INTO records TABLE epdflash.records; INSERT INTO user_ids TABLE epdflash.user_ids; "
                "SELECT setval('user_ids_change_seq', max(change)) FROM user_ids; ANALYZE records, user_ids");
        }
        line.script(line_migrations.at(version));
    }
}

void lock_line(Database& line) {
    line.run("SELECT pg_advisory_xact_lock($1)", {ledger_application_id});
}

}  // namespace epd
