#include "core/reports/selection.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>

#include "core/records/ids.hpp"
#include "core/records/record_json.hpp"
#include "core/text/escapes.hpp"
#include "core/text/timestamps.hpp"
#include "core/text/values.hpp"

namespace epd {
namespace {

struct TextFilter {
    std::string_view column;
    std::string_view name;
    std::optional<std::string> Filter::*value;
};

constexpr std::array<TextFilter, 6> text_filters{{
    {"label", "label", &Filter::label},
    {"job", "job", &Filter::job},
    {"work_order", "work order", &Filter::work_order},
    {"station", "station", &Filter::station},
    {"socket", "socket", &Filter::socket},
    {"operator", "operator", &Filter::operator_name},
}};

/// An ID such as "1234" can be meant either way, so both are looked for. Null matches nothing.
std::array<Parameter, 2> readings_of(const std::string& typed) {
    const auto stored = [](ByteView id) { return is_blank(id) ? std::nullopt : Parameter(stored_id(id)); };
    const Parameter as_text = stored(Bytes(typed.begin(), typed.end()));
    try {
        return {as_text, stored(parse_hex(typed))};
    } catch (const Error&) {
        return {as_text, std::nullopt};
    }
}

Outcome outcome_in(Row& row) {
    return outcome_named(row.text()).value_or(Outcome::station_error);
}

UtcTime time_in(Row& row) {
    return from_iso8601(row.text()).value_or(UtcTime{});
}

Record record_in(Row& row) {
    Record record{.uid = row.text(),
                  .attempt = {.context = {.station = row.text(),
                                          .operator_name = row.text(),
                                          .work_order = row.text(),
                                          .job_name = row.text(),
                                          .job_checksum = row.text(),
                                          .tool_version = row.text(),
                                          .panel = row.text(),
                                          .chip = row.text(),
                                          .simulated = row.flag()},
                              .socket = row.text(),
                              .label = row.text(),
                              .user_id = from_hex(row.text()),
                              .serial = row.optional_integer(),
                              .started = time_in(row),
                              .finished = time_in(row)},
                  .finished = row.flag()};
    // Braces, so that the columns are taken in order.
    const Error error{outcome_in(row), NamedCause::stored(row.text()), row.text(), row.text()};
    const std::string stage = row.text();
    if (error.outcome() != Outcome::pass) {
        record.attempt.error = error.during(stage);
    }
    const std::string details = row.text();
    read_details(record, details, row.text());
    if (const auto voided = from_iso8601(row.text())) {
        record.voiding = {.time = *voided, .by = row.text(), .why = row.text()};
    }
    return record;
}

}  // namespace

std::vector<std::string> Filter::describe() const {
    std::vector<std::string> parts;
    if (user_id) {
        parts.push_back("ID: " + *user_id);
    }
    for (const TextFilter& filter : text_filters) {
        if (const auto& value = this->*filter.value) {
            parts.push_back(fmt::format("{}: {}", filter.name, *value));
        }
    }
    if (outcome) {
        parts.push_back(fmt::format("outcome: {}", to_string(*outcome)));
    }
    if (since) {
        parts.push_back("since " + to_iso8601(*since));
    }
    if (until) {
        parts.push_back("before " + to_iso8601(*until));
    }
    return parts;
}

Selection::Selection(Database& database, const Filter& filter, const std::optional<std::string>& abandoned)
    : database_(database),
      where_(" WHERE simulated = $1"),
      parameters_{filter.simulated},
      is_ledger_(abandoned.has_value()),
      is_look_up_(filter.user_id || filter.label) {
    if (abandoned) {
        require(" AND (finished IS NOT NULL OR id IN (SELECT value FROM json_each(", *abandoned, ")))");
    }
    if (filter.user_id) {
        const auto [as_text, as_hex] = readings_of(*filter.user_id);
        parameters_.insert(parameters_.end(), {as_text, as_hex});
        where_ += fmt::format(" AND (user_id IN (${0}, ${1}) OR meant_id IN (${0}, ${1}) AND meant_id <> '')",
                              parameters_.size() - 1, parameters_.size());
    }
    for (const TextFilter& text : text_filters) {
        if (const auto& value = filter.*text.value) {
            require(fmt::format(" AND {} = ", text.column), storable(*value));
        }
    }
    if (filter.outcome) {
        require(" AND outcome = ", to_string(*filter.outcome));
    }
    if (filter.since) {
        require(" AND started >= ", to_iso8601(*filter.since));
    }
    if (filter.until) {
        require(" AND started < ", to_iso8601(*filter.until));
    }
}

void Selection::require(std::string_view before, Parameter value, std::string_view after) {
    parameters_.push_back(std::move(value));
    where_ += fmt::format("{}${}{}", before, parameters_.size(), after);
}

/// A ledger's own order holds even where its clock was set back. The line's view "verdicts" has the same
/// rule.
std::string Selection::oldest_first(std::string_view unit) const {
    return is_ledger_ ? "id"
                      : fmt::format("max(started) OVER (PARTITION BY {}, ledger ORDER BY id), id", unit);
}

bool Selection::includes(std::int64_t row) const {
    Parameters parameters = parameters_;
    parameters.emplace_back(row);
    return database_
        .integer(fmt::format("SELECT 1 FROM records{} AND id = ${}", where_, parameters.size()), parameters)
        .has_value();
}

std::int64_t Selection::count() const {
    return database_.integer("SELECT count(*) FROM records" + where_, parameters_).value_or(0);
}

void Selection::each_record(const std::function<void(const Record&)>& visit) const {
    database_.stream(
        "SELECT uid, station, operator, work_order, job, job_checksum, tool_version, panel, chip, simulated, "
        "socket, label, user_id, serial, started, coalesce(finished, started) AS ended, finished IS NOT "
        "NULL, "
        "outcome, cause, message, hint, stage, details, burns, voided, voided_by, void_reason FROM records" +
            where_ + " ORDER BY " + oldest_first("coalesce(nullif(label, ''), nullif(user_id, ''), uid)"),
        parameters_, [&](Row& row) { visit(record_in(row)); });
}

void Selection::each_summary(const std::function<void(const AttemptSummary&)>& visit) const {
    database_.stream(
        "SELECT unit, outcome, cause, station, socket, job, panel, started, duration_ms, vcom_volts, "
        "vcom_low, "
        "vcom_high FROM unit_attempts" +
            where_ + " ORDER BY unit, " + oldest_first("unit"),
        parameters_, [&](Row& row) {
            visit({.unit = row.text(),
                   .outcome = outcome_in(row),
                   .cause = row.text(),
                   .station = row.text(),
                   .socket = row.text(),
                   .job = row.text(),
                   .panel = row.text(),
                   .started = time_in(row),
                   .duration = std::chrono::milliseconds(row.integer()),
                   .vcom_volts = row.optional_number(),
                   .vcom_low = row.optional_number(),
                   .vcom_high = row.optional_number()});
        });
}

void Selection::each_measurement(const std::function<void(const Quantity&, UtcTime, double)>& visit) const {
    const auto side = [](double limit) { return std::isfinite(limit) ? std::optional{limit} : std::nullopt; };
    const std::string query = "SELECT started, panel, vcom_volts, vcom_low, vcom_high, details FROM records" +
                              where_ + " AND voided IS NULL ORDER BY " + (is_ledger_ ? "id" : "started, id");
    database_.stream(query, parameters_, [&](Row& row) {
        const UtcTime time = time_in(row);
        const std::string panel = row.text();
        const auto volts = row.optional_number();
        const Quantity vcom{"VCOM", panel, row.optional_number(), row.optional_number()};
        if (volts) {
            visit(vcom, time, *volts);
        }
        for (const Finding& finding :
             limited_findings_in(row.cell().value_or(""), volts ? "vcom_volts" : "")) {
            visit({finding.key, panel, side(finding.limits->low), side(finding.limits->high)}, time,
                  std::get<double>(finding.value));
        }
    });
}

void Selection::each_duplicate(const std::function<void(const DuplicateId&)>& visit) const {
    const std::string burned = " FROM records burned WHERE simulated = $1 AND id_burn = 'done'";
    const std::string selected = "SELECT user_id FROM records" + where_;
    // The work starts from what is rare: the attempts of one unit, or else the IDs that were burned twice.
    const std::string duplicates =
        is_look_up_ ? " AND user_id IN (" + selected + ") GROUP BY user_id HAVING count(*) > 1"
                    : " GROUP BY user_id HAVING count(*) > 1 AND EXISTS (" + selected +
                          " AND user_id = burned.user_id)";
    database_.stream("SELECT user_id, count(*)" + burned + duplicates + " ORDER BY user_id", parameters_,
                     [&](Row& row) {
                         const std::string user_id = row.text();
                         DuplicateId duplicate{.user_id = from_hex(user_id), .units = row.integer()};
                         database_.each("SELECT DISTINCT station" + burned + " AND user_id = $2",
                                        {parameters_.front(), user_id},
                                        [&](Row& station) { duplicate.stations.push_back(station.text()); });
                         std::ranges::sort(duplicate.stations);
                         visit(duplicate);
                     });
}

}  // namespace epd
