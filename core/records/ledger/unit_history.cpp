#include "core/records/ledger/unit_history.hpp"

#include <sstream>

#include <fmt/core.h>

#include "core/base/ascii.hpp"
#include "core/records/ids.hpp"
#include "core/records/ledger/burns.hpp"
#include "core/records/ledger/known_ids.hpp"
#include "core/records/record_json.hpp"
#include "core/records/verdicts.hpp"
#include "core/text/escapes.hpp"
#include "core/text/timestamps.hpp"

namespace epd {
namespace {

// What a failed burn left of an ID may read as another unit's. A stray burn is one that wanted nothing; its
// cause alone would not do, since a job may give a defect any name.
const std::string history_query = fmt::format(R"sql(
    WITH related(id) AS (
        SELECT id FROM attempts WHERE label = nullif($1, '') AND voided IS NULL
        UNION SELECT id FROM attempts WHERE user_id = nullif($2, '') AND {} = $2)
    SELECT uid, outcome, cause, iif(voided IS NULL, label, ''), job, started, voided IS NOT NULL,
           EXISTS (SELECT 1 FROM burns WHERE attempt = a.id),
           (SELECT group_concat(field) FROM burns WHERE attempt = a.id AND result = 'verified' AND held <> wanted),
           EXISTS (SELECT 1 FROM burns WHERE attempt = a.id AND wanted = ''
                   AND (result = 'differs' OR cause = 'stray-burn')),
           EXISTS (SELECT 1 FROM burns WHERE attempt = a.id AND result = 'dismissed'),
           iif(id_burn = 'begun', meant_id, ''),
           (SELECT json_extract(document, '$.otp_after') FROM details WHERE attempt = a.id)
    FROM related CROSS JOIN attempts a USING (id)
    WHERE simulated = $3 AND (finished IS NOT NULL OR id IN (SELECT value FROM json_each($4)))
    ORDER BY id)sql",
                                              id_of_attempt);

std::vector<Field> fields_in(const std::string& list) {
    std::vector<Field> fields;
    std::istringstream names(list);
    for (std::string name; std::getline(names, name, ',');) {
        fields.push_back(field_named(name));
    }
    return fields;
}

std::vector<PastAttempt> history_in(Database& ledger, const Parameters& parameters) {
    std::vector<PastAttempt> history;
    ledger.each(history_query, parameters, [&](Row& row) {
        history.push_back({.uid = row.text(),
                           .outcome = outcome_named(row.text()).value_or(Outcome::station_error),
                           .cause = cause_named(row.text()),
                           .label = row.text(),
                           .job_name = row.text(),
                           .time = row.text(),
                           .voided = row.flag(),
                           .began_a_burn = row.flag(),
                           .burned = fields_in(row.text()),
                           .spoiled = row.flag(),
                           .dismissed = row.flag(),
                           .unfinished_id = from_hex(row.text())});
        OtpSummary read = otp_summary_from(row.text());
        history.back().registers = registers_in(read);
        history.back().waveform = read["waveform_sha256"] == "blank" ? "" : read["waveform_sha256"];
    });
    return history;
}

std::int64_t row_to_void(Database& ledger, const LedgerFile& file, std::string_view uid) {
    constexpr std::size_t shortest = 8;
    const std::string abandoned = file.abandoned(ledger);
    std::vector<std::int64_t> rows;
    ledger.each(
        "SELECT id, voided, finished IS NOT NULL OR id IN (SELECT value FROM json_each($2)) FROM attempts "
        "WHERE substr(uid, 1, length($1)) = $1 LIMIT 2",
        {uid.size() < shortest ? Parameter(std::nullopt) : storable(to_lower(uid)), abandoned},
        [&](Row& row) {
            rows.push_back(row.integer());
            if (const std::string when = row.text(); !when.empty()) {
                throw invalid(fmt::format("attempt {} was already voided at {}", uid, when),
                              "nothing more is needed");
            }
            if (!row.flag()) {
                throw invalid(fmt::format("attempt {} is still running", uid), "wait for it to end");
            }
        });
    if (rows.size() != 1) {
        throw invalid(
            fmt::format("{} attempt '{}' in {}", rows.empty() ? "there is no" : "there is more than one", uid,
                        file.path().string()),
            "give the attempt as 'epdflash report --label LABEL' shows it, or its first 8 digits or more, "
            "at the station that recorded it");
    }
    return rows.front();
}

/// Without its label, nothing would tell such a module from a good one.
void require_label_not_needed(Database& ledger, std::int64_t attempt) {
    ledger.each(
        "SELECT b.id, label, job FROM burns b JOIN attempts a ON a.id = b.attempt "
        "WHERE a.id = $1 AND label <> '' AND result = 'unverified' AND settled IS NULL "
        "AND trim(unit_id, '0') = '' AND new_user_id = ''",
        {attempt}, [](Row& row) {
            const std::int64_t burn = row.integer();
            const std::string label = row.text();
            throw Error(
                Outcome::refused, Cause::unit_in_doubt,
                fmt::format("that attempt left a burn in doubt, and only label '{}' marks its module", label),
                fmt::format("first run '{}' on that module again under that label, or scrap it and give "
                            "'epdflash report --dismiss {}'",
                            row.text(), burn));
        });
}

}  // namespace

std::vector<PastAttempt> read_history(LedgerFile& file, std::string_view label, ByteView user_id,
                                      bool simulated) {
    return file.read([&](Database& ledger) {
        return history_in(ledger, {storable(label), stored_id(user_id), simulated, file.abandoned(ledger)});
    });
}

VoidedAttempt take_back(LedgerFile& file, std::string_view uid, const Voiding& voiding,
                        const AttemptCheck& check) {
    return file.write([&](Database& ledger) {
        const std::int64_t id = row_to_void(ledger, file, uid);
        if (check) {
            check(ledger, id);
        }
        require_label_not_needed(ledger, id);
        VoidedAttempt voided;
        bool simulated = false;
        ledger.each(
            "UPDATE attempts SET voided = $2, voided_by = $3, void_reason = $4, revision = revision + 1, "
            "uploaded = 0 WHERE id = $1 RETURNING uid, label, user_id, simulated",
            {id, to_iso8601(voiding.time), storable(voiding.by), storable(voiding.why)}, [&](Row& row) {
                voided = {.uid = row.text(), .label = row.text(), .user_id = from_hex(row.text())};
                simulated = row.flag();
            });
        untie_label(ledger, id);
        for (const PastAttempt& other :
             history_in(ledger, {voided.label, "", simulated, file.abandoned(ledger)})) {
            if (other.registers && !is_refused_without_verdict(other.outcome, other.cause)) {
                voided.others_with_label.push_back(other.uid);
            }
        }
        return voided;
    });
}

}  // namespace epd
