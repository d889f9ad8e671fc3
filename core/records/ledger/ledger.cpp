#include "core/records/ledger/ledger.hpp"

#include <algorithm>
#include <cstdlib>

#include "core/records/ids.hpp"
#include "core/records/ledger/burns.hpp"
#include "core/records/ledger/entries.hpp"
#include "core/records/ledger/file.hpp"
#include "core/records/ledger/known_ids.hpp"
#include "core/records/ledger/line_hooks.hpp"
#include "core/records/ledger/unit_history.hpp"
#include "core/text/escapes.hpp"
#include "core/text/timestamps.hpp"

namespace epd {
namespace {

namespace fs = std::filesystem;

/// A relative folder is ignored, as the XDG specification asks: the ledger must not move with the shell.
std::optional<fs::path> folder_named_by(const char* variable) {
    const char* value = std::getenv(variable);
    return value != nullptr && fs::path(value).is_absolute() ? std::optional<fs::path>(value) : std::nullopt;
}

/// Of a burn `b` and its attempt `a`.
const std::string doubt_columns =
    "b.id, field, iif(voided IS NULL, label, ''), socket, job, time, iif(new_user_id = '', unit_id, "
    "new_user_id), resumed";

UnitInDoubt doubt_in(Row& row) {
    return {.burn_id = row.integer(),
            .field = field_named(row.text()),
            .label = row.text(),
            .socket = row.text(),
            .job_name = row.text(),
            .time = row.text(),
            .user_id = from_hex(row.text()),
            .resumed = row.flag()};
}

}  // namespace

std::optional<fs::path> default_ledger_path() {
    if (const auto state = folder_named_by("XDG_STATE_HOME")) {
        return *state / "epdflash/ledger.sqlite";
    }
    if (const auto home = folder_named_by("HOME")) {
        return *home / ".local/state/epdflash/ledger.sqlite";
    }
    return std::nullopt;
}

LedgerReader::LedgerReader(const fs::path& path)
    : file_(std::make_shared<LedgerFile>(path, LedgerFile::Access::read)) {}

const fs::path& LedgerReader::path() const {
    return file_->path();
}

std::vector<UnitInDoubt> LedgerReader::units_in_doubt(bool simulated) const {
    return file_->read([&](Database& ledger) {
        std::vector<UnitInDoubt> units;
        ledger.each(
            "SELECT " + doubt_columns +
                " FROM burns b INDEXED BY burns_in_doubt CROSS JOIN attempts a ON a.id = b.attempt "
                "WHERE result = 'unverified' AND settled IS NULL "
                "AND simulated = $1 AND (finished IS NOT NULL OR a.id IN (SELECT value FROM json_each($2))) "
                "ORDER BY b.id DESC",
            {simulated, file_->abandoned(ledger)}, [&](Row& row) { units.push_back(doubt_in(row)); });
        return units;
    });
}

std::optional<IdOrigin> LedgerReader::find_issued(ByteView user_id, bool simulated) const {
    return file_->read([&](Database& ledger) { return origin_of(ledger, simulated, stored_id(user_id)); });
}

Bytes LedgerReader::id_of_label(std::string_view label, bool simulated) const {
    return file_->read(
        [&](Database& ledger) { return from_hex(verified_id_of(ledger, simulated, storable(label))); });
}

std::vector<PastAttempt> LedgerReader::history(std::string_view label, ByteView user_id,
                                               bool simulated) const {
    return read_history(*file_, label, user_id, simulated);
}

std::optional<UtcTime> LedgerReader::last_record_time() const {
    return file_->read([](Database& ledger) {
        return from_iso8601(
            ledger.text("SELECT started FROM attempts ORDER BY id DESC LIMIT 1").value_or(""));
    });
}

std::unique_ptr<LedgerEntry> LedgerReader::rehearse(const Attempt& attempt) const {
    return rehearsing_entry(file_, attempt);
}

bool LedgerReader::is_unchecked_copy(bool simulated) const {
    return file_->read(
        [&](Database& ledger) { return file_->is_copy(ledger) && !depends_on_line(ledger, simulated); });
}

Ledger::Ledger(const fs::path& path)
    : LedgerReader(std::make_shared<LedgerFile>(path, LedgerFile::Access::write)),
      line_(std::make_shared<LineHooks>()) {}

std::unique_ptr<LedgerEntry> Ledger::begin(const Attempt& attempt) {
    return recording_entry(file_, line_, attempt);
}

UnitInDoubt Ledger::dismiss(std::int64_t burn_id, const AttemptCheck& check) {
    return file_->write([&](Database& ledger) {
        const auto attempt = ledger.integer(
            "UPDATE burns SET result = 'dismissed', settled = $2 WHERE id = $1 AND settled IS NULL "
            "AND result IN ('unverified', 'differs') AND EXISTS (SELECT 1 FROM attempts a WHERE a.id = "
            "attempt "
            "AND (finished IS NOT NULL OR a.id IN (SELECT value FROM json_each($3)))) RETURNING attempt",
            {burn_id, to_iso8601(std::chrono::system_clock::now()), file_->abandoned(ledger)});
        if (!attempt) {
            throw invalid("burn " + std::to_string(burn_id) + " is not in doubt in " + file_->path().string(),
                          "give the number that the warning names, with the same --ledger");
        }
        if (check) {
            check(ledger, *attempt);
        }
        ledger.run("UPDATE attempts SET revision = revision + 1, uploaded = 0 WHERE id = $1", {*attempt});
        UnitInDoubt unit;
        ledger.each(
            "SELECT " + doubt_columns + " FROM burns b JOIN attempts a ON a.id = b.attempt WHERE b.id = $1",
            {burn_id}, [&](Row& row) { unit = doubt_in(row); });
        return unit;
    });
}

VoidedAttempt Ledger::void_attempt(std::string_view uid, const Voiding& voiding, const AttemptCheck& check) {
    return take_back(*file_, uid, voiding, check);
}

bool Ledger::accept_copy() {
    return file_->write([](Database& ledger) {
        return ledger.integer("UPDATE ledger SET copied = 0 WHERE copied RETURNING 1").has_value();
    });
}

}  // namespace epd
