#include "core/records/ledger/attempt_rows.hpp"

#include <algorithm>
#include <cmath>

#include "core/records/ids.hpp"
#include "core/records/record_json.hpp"
#include "core/text/escapes.hpp"
#include "core/text/timestamps.hpp"

namespace epd {
namespace {

UtcTime or_now(UtcTime time) {
    return time == UtcTime{} ? std::chrono::system_clock::now() : time;
}

void set_outcome(Database& ledger, std::int64_t id, const std::optional<Error>& error) {
    const Error shown = error.value_or(Error(Outcome::pass, NamedCause::stored(""), "", ""));
    ledger.run(
        "UPDATE attempts SET outcome = $2, cause = $3, message = $4, hint = $5, stage = $6 WHERE id = $1",
        {id, to_string(shown.outcome()), storable(shown.cause_name()), storable(shown.what()),
         storable(shown.hint()), storable(shown.step())});
}

}  // namespace

std::int64_t insert_attempt(Database& ledger, const Attempt& attempt) {
    const RunContext& context = attempt.context;
    const auto id = ledger.integer(
        "INSERT INTO attempts (uid, simulated, station, socket, operator, work_order, job, job_checksum, "
        "tool_version, panel, chip, label, user_id, serial, started, resumed, outcome, cause, message, hint, "
        "stage) VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, '', '', '', "
        "'', '') "
        "RETURNING id",
        {random_uid(), context.simulated, storable(context.station), storable(attempt.socket),
         storable(context.operator_name), storable(context.work_order), storable(context.job_name),
         storable(context.job_checksum), storable(context.tool_version), storable(context.panel),
         storable(context.chip), storable(attempt.label), stored_id(attempt.user_id), attempt.serial,
         to_iso8601(or_now(attempt.started)), context.resumes});
    assume_cut_short(ledger, id.value());
    return *id;
}

void assume_cut_short(Database& ledger, std::int64_t id) {
    const bool in_doubt =
        ledger.integer("SELECT 1 FROM burns WHERE attempt = $1 AND result IN ('unverified', 'differs')", {id})
            .has_value();
    set_outcome(ledger, id,
                in_doubt ? Error(Outcome::unverified, Cause::cut_short, "the program stopped during a burn",
                                 "quarantine the unit, or run the job on it again to finish it")
                         : Error(Outcome::aborted, Cause::cut_short,
                                 "the program stopped with no burn in doubt", "run the unit again"));
}

void finish_attempt(Database& ledger, std::int64_t id, const Attempt& attempt) {
    const UtcTime finished = or_now(attempt.finished);
    const UtcTime started =
        from_iso8601(ledger.text("SELECT started FROM attempts WHERE id = $1", {id}).value_or(""))
            .value_or(finished);
    // The clock may have been set back meanwhile.
    const auto duration = std::max(std::chrono::floor<std::chrono::milliseconds>(finished - started),
                                   std::chrono::milliseconds{});
    const Finding* vcom = vcom_finding(attempt);
    const Limits* limits = vcom != nullptr && vcom->limits ? &*vcom->limits : nullptr;
    const auto limit = [&](double Limits::*side) {
        return limits != nullptr && std::isfinite(limits->*side) ? Parameter(limits->*side) : std::nullopt;
    };

    // An ID that was issued but never burned stays reserved, but is not the unit's.
    ledger.run(
        "UPDATE attempts SET finished = $2, duration_ms = $3, serial = coalesce($4, serial), "
        "user_id = CASE WHEN $5 = '' AND id_burn <> '' THEN user_id ELSE $5 END, "
        "label = CASE WHEN $6 = '' THEN label ELSE $6 END, "
        "meant_id = CASE WHEN meant_id = '' THEN $10 ELSE meant_id END, "
        "vcom_volts = $7, vcom_low = $8, vcom_high = $9, revision = revision + 1, uploaded = 0 WHERE id = $1",
        {id, to_iso8601(finished), duration.count(), attempt.serial, stored_id(attempt.user_id),
         storable(attempt.label), vcom != nullptr ? Parameter(std::get<double>(vcom->value)) : std::nullopt,
         limit(&Limits::low), limit(&Limits::high), stored_id(attempt.unfinished_id)});
    set_outcome(ledger, id, attempt.error);
    ledger.run("INSERT OR REPLACE INTO details VALUES ($1, $2)", {id, details_to_json(attempt)});
}

const Finding* vcom_finding(const Attempt& attempt) {
    const Finding* found = nullptr;
    for (const StepResult& step : attempt.steps) {
        if (step.name != "vcom-sense" && step.name != "program-vcom-otp" && step.name != "program-ws-otp") {
            continue;
        }
        for (const Finding& finding : step.findings) {
            // A value that was held to limits says more than a later one that was not.
            if (finding.key == "vcom_volts" && std::holds_alternative<double>(finding.value) &&
                (found == nullptr || finding.limits || !found->limits)) {
                found = &finding;
            }
        }
    }
    return found;
}

}  // namespace epd
