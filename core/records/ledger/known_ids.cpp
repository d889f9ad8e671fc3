#include "core/records/ledger/known_ids.hpp"

#include <array>

#include "core/records/ids.hpp"
#include "core/records/verdicts.hpp"
#include "core/text/escapes.hpp"

namespace epd {
namespace {

/// In the order of IdKind, which is also that of the alphabet: a kind is only ever raised.
constexpr std::array<std::string_view, 3> kind_names{"", "own", "shared"};

void revise_id(Database& ledger, bool simulated, const std::string& user_id, const std::string& label,
               IdKind kind) {
    ledger.run(
        "UPDATE user_ids SET label = $3, kind = $4, revision = revision + 1, uploaded = 0 "
        "WHERE simulated = $1 AND user_id = $2 AND (label, kind) <> ($3, $4)",
        {simulated, user_id, label, kind_names.at(static_cast<std::size_t>(kind))});
}

/// Completes an INSERT into user_ids, of an ID that is unknown or was released.
constexpr const char* or_take_released =
    " ON CONFLICT DO UPDATE SET (sequence, serial, job, label, verified, kind, released, revision, uploaded) "
    "= "
    "(excluded.sequence, excluded.serial, excluded.job, excluded.label, excluded.verified, "
    "max(kind, excluded.kind), 0, revision + 1, 0)";

}  // namespace

std::optional<IdOrigin> origin_of(Database& ledger, bool simulated, const std::string& user_id) {
    std::optional<IdOrigin> origin;
    ledger.each(
        "SELECT sequence, serial, job, label, verified, (kind = 'own') + 2 * (kind = 'shared') FROM user_ids "
        "WHERE simulated = $1 AND user_id = $2 AND (verified OR NOT released)",
        {simulated, user_id}, [&](Row& row) {
            origin = {.sequence = row.text(),
                      .serial = row.optional_integer(),
                      .job_name = row.text(),
                      .label = row.text(),
                      .verified = row.flag(),
                      .kind = static_cast<IdKind>(row.integer())};
        });
    return origin;
}

std::string verified_id_of(Database& ledger, bool simulated, const std::string& label) {
    return ledger
        .text(
            "SELECT user_id FROM user_ids INDEXED BY user_ids_by_label WHERE label = $1 AND label <> '' "
            "AND simulated = $2 AND kind = 'own' AND verified ORDER BY id",
            {label, simulated})
        .value_or("");
}

bool remember_id(Database& ledger, std::int64_t attempt, const std::string& user_id, const IdOrigin& origin) {
    const bool simulated = ledger.integer(
                               "UPDATE attempts SET user_id = $2, serial = coalesce($3, serial) WHERE id = "
                               "$1 RETURNING simulated",
                               {attempt, user_id, origin.serial}) == 1;
    if (const auto known = origin_of(ledger, simulated, user_id)) {
        const bool second_module = known->verified && known->kind == IdKind::unknown;
        revise_id(ledger, simulated, user_id, known->label,
                  second_module ? IdKind::shared : std::max(known->kind, origin.kind));
        return false;
    }
    ledger.run(std::string("INSERT INTO user_ids (simulated, user_id, sequence, serial, kind, job, label) "
                           "SELECT simulated, $2, $3, $4, $5, job, label FROM attempts WHERE id = $1") +
                   or_take_released,
               {attempt, user_id, origin.sequence, origin.serial,
                kind_names.at(static_cast<std::size_t>(origin.kind))});
    return true;
}

void release_id(Database& ledger, std::int64_t attempt) {
    const auto released = ledger.integer(
        "UPDATE user_ids SET released = 1, label = '', revision = revision + 1, uploaded = 0 "
        "WHERE (simulated, user_id) = (SELECT simulated, meant_id FROM attempts WHERE id = $1) AND NOT "
        "verified "
        "AND NOT EXISTS (SELECT 1 FROM attempts a WHERE meant_id = user_ids.user_id AND meant_id <> '' "
        "AND a.simulated = user_ids.simulated AND a.id > $1) RETURNING 1",
        {attempt});
    // Its label names its unit, and the ID may come to name another.
    if (released) {
        ledger.run(
            "UPDATE attempts SET id_burn = '', meant_id = '', user_id = '' WHERE id = $1 AND label <> ''",
            {attempt});
    }
}

void mark_verified(Database& ledger, bool simulated, const std::string& user_id) {
    ledger.run(
        "UPDATE user_ids SET verified = 1, uploaded = 0 WHERE simulated = $1 AND user_id = $2 AND NOT "
        "verified",
        {simulated, user_id});
}

void tie_label_to_id(Database& ledger, std::int64_t row, const Attempt& attempt) {
    const std::string user_id =
        ledger.text(std::string("SELECT ") + id_of_attempt + " FROM attempts WHERE id = $1", {row})
            .value_or("");
    if (attempt.label.empty() || user_id.empty() ||
        (attempt.error && is_refused_without_verdict(attempt.outcome(), attempt.error->cause()))) {
        return;
    }
    const bool simulated = attempt.context.simulated;
    const std::string label = storable(attempt.label);
    const auto known = origin_of(ledger, simulated, user_id);
    if (!known && !attempt.error) {
        ledger.run(std::string("INSERT INTO user_ids (simulated, user_id, sequence, job, label, verified) "
                               "VALUES ($1, $2, '', '', $3, 1)") +
                       or_take_released,
                   {simulated, user_id, label});
    } else if (known && known->label.empty()) {
        revise_id(ledger, simulated, user_id, label, known->kind);
    } else if (known && known->label != label && known->kind == IdKind::unknown) {
        revise_id(ledger, simulated, user_id, known->label, IdKind::shared);
    }
}

void untie_label(Database& ledger, std::int64_t row) {
    // By the label and not by the attempt's ID, which is not there if it was reserved and never burned.
    const auto tied = ledger.rows(
        "SELECT u.user_id FROM attempts a JOIN user_ids u ON u.label = a.label AND u.label <> '' "
        "AND u.simulated = a.simulated WHERE a.id = $1 AND (NOT u.verified OR u.user_id IN (a.user_id, "
        "a.meant_id))",
        {row});
    for (const Parameters& id : tied) {
        bool still_said = false;
        ledger.each(
            std::string("SELECT outcome, cause FROM attempts WHERE voided IS NULL AND ") + id_of_attempt +
                " = $2 AND (simulated, label) = (SELECT simulated, label FROM attempts WHERE id = $1)",
            {row, id.front()}, [&](Row& other) {
                const Outcome outcome = outcome_named(other.text()).value_or(Outcome::station_error);
                still_said = still_said || !is_refused_without_verdict(outcome, cause_named(other.text()));
            });
        if (!still_said) {
            ledger.run(
                "UPDATE user_ids SET label = '', revision = revision + 1, uploaded = 0 "
                "WHERE user_id = $2 AND simulated = (SELECT simulated FROM attempts WHERE id = $1)",
                {row, id.front()});
        }
    }
}

}  // namespace epd
