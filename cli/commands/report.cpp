// `report`, which shows and exports the records.

#include "core/reports/report.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "cli/commands/all.hpp"
#include "cli/commands/corrections.hpp"
#include "cli/jig.hpp"
#include "cli/manual/help.hpp"
#include "core/records/ids.hpp"
#include "core/records/ledger/ledger.hpp"
#include "core/records/record_json.hpp"
#include "core/reports/describe.hpp"
#include "core/text/escapes.hpp"
#include "core/text/timestamps.hpp"

namespace epd::cli {
namespace {

constexpr std::size_t most_records_shown = 1000;

UtcTime parse_time(const std::string& text) {
    if (const auto time = from_iso8601(text)) {
        return *time;
    }
    throw invalid(fmt::format("'{}' is not a date or a time", printable(text)),
                  "write 2026-03-14 or 2026-03-14T06:00, in UTC, or add an offset such as +08:00");
}

/// A date alone takes in the whole of that day.
UtcTime parse_end(const std::string& text) {
    return parse_time(text) + std::chrono::days(text.find(':') == std::string::npos ? 1 : 0);
}

Outcome parse_outcome(const std::string& text) {
    std::vector<std::string_view> names(outcome_meanings.size());
    std::ranges::transform(outcome_meanings, names.begin(),
                           [](const auto& row) { return to_string(row.first); });
    return outcome_meanings.at(choose("outcome", text, names)).first;
}

struct ReportCommand : Command {
    ReportCommand()
        : Command({.name = "report",
                   .summary = "Show yields, look up a unit, or export the records",
                   .examples = {"report --since 2026-03-14 --html shift.html", "report --id L7000001",
                                "report --work-order WO-1 --station bench-2 --csv lot.csv"},
                   .searches_records = true}) {}

    TextOption id{*this, {"id", "ID", "show the records of this user ID, as text or hex"}};
    TextOption label{*this, {"label", "LABEL", "show the records of this label"}};
    PathOption csv{*this,
                   {.name = "csv",
                    .value = "FILE",
                    .help = "write a line for each attempt; - is standard output",
                    .file = FileUse::output_or_dash}};
    PathOption jsonl{*this,
                     {.name = "jsonl",
                      .value = "FILE",
                      .help = "write each whole record as a line of JSON; - is standard output",
                      .file = FileUse::output_or_dash}};
    PathOption html{*this,
                    {.name = "html",
                     .value = "FILE",
                     .help = "write a page with yields, failures, control charts and cycle times",
                     .file = FileUse::output}};
    PathOption junit{*this,
                     {.name = "junit", .value = "FILE", .help = "write JUnit XML", .file = FileUse::output}};
    TextOption job{
        *this, {"job", "NAME", "only this job; --station, --socket, --operator and --work-order filter too"}};
    ValueOption<Outcome> outcome{
        *this,
        {"outcome", "OUTCOME", "only attempts that ended so: pass, fail, unverified and so on"},
        parse_outcome};
    ValueOption<UtcTime> since{*this, {"since", "TIME", "only from this date or time, in UTC"}, parse_time};
    ValueOption<UtcTime> until{
        *this, {"until", "TIME", "only before this time, or to the end of this date"}, parse_end};
    FlagOption simulated{*this, "simulated", "simulated attempts in place of real ones"};
    FlagOption local{*this, "local", "read the station's ledger although a line database is named"};
    CorrectionOptions corrections{*this};

    void run(const GlobalOptions& globals, Reply& reply) const override;
};

Filter filter_from(const ReportCommand& command, const GlobalOptions& globals) {
    Filter filter{.simulated = command.simulated.given(),
                  .user_id = command.id.get(),
                  .label = command.label.get(),
                  .job = command.job.get(),
                  .work_order = globals.work_order.get(),
                  .station = globals.station.get(),
                  .socket = globals.socket.get(),
                  .operator_name = globals.operator_name.get(),
                  .outcome = command.outcome.get(),
                  .since = command.since.get(),
                  .until = command.until.get()};
    if (filter.since && filter.until && *filter.since >= *filter.until) {
        throw invalid("--since is not before --until", "swap them");
    }
    return filter;
}

ReportRequest request_from(const ReportCommand& command, const GlobalOptions& globals, Reply& reply) {
    const auto file_or_output = [&](const PathOption& option) {
        return reply.yield_output_to(option) ? Path(standard_output) : option.get();
    };
    ReportRequest request{.line_url = command.local.given() ? std::nullopt : globals.line_db.get(),
                          .filter = filter_from(command, globals),
                          .csv = file_or_output(command.csv),
                          .json_lines = file_or_output(command.jsonl),
                          .html = command.html.get(),
                          .junit = command.junit.get()};
    try {
        request.ledger = ledger_from(globals);
    } catch (const Error&) {
        // A report of the line needs no home folder.
        if (!request.line_url) {
            throw;
        }
    }
    std::error_code unreadable;
    if (!request.line_url && globals.ledger.given() && !std::filesystem::exists(request.ledger, unreadable) &&
        !unreadable) {
        throw invalid(fmt::format("there is no ledger at {}", request.ledger.string()), "check --ledger");
    }
    return request;
}

Json json_of(const Yield& yield) {
    return {{"units", yield.units},
            {"passed", yield.passed},
            {"first_pass_yield", yield.first_pass() ? Json(*yield.first_pass()) : Json()}};
}

/// The list "jobs" or "stations", and its table if it has more than one row.
void show_groups(const std::string& kind, const std::string& heading,
                 const std::map<std::string, Yield>& groups, Reply& reply) {
    Json& list = reply.result()[kind + "s"] = Json::array();
    std::vector<std::vector<std::string>> rows{{heading, "UNITS", "PASSED", "FIRST PASS"}};
    for (const auto& [name, yield] : groups) {
        list.emplace_back(Json{{kind, name}}).update(json_of(yield));
        rows.push_back({printable(name), std::to_string(yield.units), std::to_string(yield.passed),
                        percent_text(yield.first_pass())});
    }
    if (groups.size() > 1) {
        reply.say("");
        reply.say_table(rows);
    }
}

void show_yield(const Summary& summary, Reply& reply) {
    const Yield& yield = summary.yield;
    reply.add({"units", yield.units, "Units", std::to_string(yield.units)});
    reply.add({"passed", yield.passed, "Passed", std::to_string(yield.passed)});
    reply.add({"first_pass_yield", yield.first_pass() ? Value(*yield.first_pass()) : Value(),
               "First-pass yield", percent_text(yield.first_pass())});
    reply.add({"attempts", summary.attempts.tests, "Attempts", std::to_string(summary.attempts.tests)});
    reply.add({"voided", summary.voided, summary.voided > 0 ? "Voided" : "", std::to_string(summary.voided)});
    show_groups("job", "JOB", summary.by_job, reply);
    show_groups("station", "STATION", summary.by_station, reply);
}

void show_failures(const Summary& summary, Reply& reply) {
    Json& failures = reply.result()["failures"] = Json::array();
    std::vector<std::vector<std::string>> rows{{"CAUSE", "OUTCOME", "ATTEMPTS"}};
    for (const auto& [outcome, cause, count] : summary.ranked_causes()) {
        failures.push_back({{"cause", cause}, {"outcome", to_string(outcome)}, {"attempts", count}});
        rows.push_back({printable(cause), std::string(to_string(outcome)), std::to_string(count)});
    }
    if (!failures.empty()) {
        reply.say("");
        reply.say_table(rows);
    }
}

void flag_duplicates(const Summary& summary, Reply& reply) {
    constexpr std::size_t most_warnings = 10;
    Json& duplicates = reply.result()["duplicate_user_ids"] = Json::array();
    for (const DuplicateId& duplicate : summary.duplicates) {
        duplicates.push_back({{"user_id", stored_id(duplicate.user_id)},
                              {"units", duplicate.units},
                              {"stations", duplicate.stations}});
        if (duplicates.size() <= most_warnings) {
            reply.warn(printable(fmt::format("duplicate: user ID {} was burned on {} units, at {}",
                                             id_for_people(duplicate.user_id), duplicate.units,
                                             fmt::join(duplicate.stations, ", "))));
        }
    }
    if (duplicates.size() > most_warnings) {
        reply.warn(
            fmt::format("{} user IDs in all were burned on more than one unit", summary.duplicate_count));
    }
}

void ReportCommand::run(const GlobalOptions& globals, Reply& reply) const {
    const Filter filter = filter_from(*this, globals);
    for (const Option* file : {&csv, &jsonl, &html, &junit}) {
        allow_one_of({&corrections.dismiss, &corrections.attempt_to_void, &corrections.accept_copy, file});
    }
    if (correct_ledger(corrections, filter, globals, reply)) {
        return;
    }
    ReportRequest request = request_from(*this, globals, reply);
    reply.simulated = request.filter.simulated;
    const bool look_up = request.filter.user_id || request.filter.label;
    std::vector<Record> found;
    if (look_up) {
        request.visit = [&](const Record& record) {
            if (found.size() < most_records_shown) {
                found.push_back(record);
            }
        };
    }
    const Summary summary = make_report(request);
    reply.has_written_junit = true;

    Json records = Json::array();
    for (const Record& record : found) {
        reply.say(describe(record));
        records.push_back(epd::json_of(record));
    }
    if (reply.simulated) {
        reply.say("Simulated units only.");
    }
    show_yield(summary, reply);
    show_failures(summary, reply);
    flag_duplicates(summary, reply);
    reply.result()["simulated_left_out"] = summary.simulated_left_out;
    if (look_up) {
        reply.result()["records"] = std::move(records);
    }

    if (look_up && summary.attempts.tests + summary.voided > std::ssize(found)) {
        reply.warn(fmt::format("only the first {} records are shown; --jsonl writes them all", found.size()));
    }
    if (summary.simulated_left_out > 0) {
        reply.warn(fmt::format("simulated attempts left out: {}; --simulated shows them",
                               summary.simulated_left_out));
    } else if (summary.attempts.tests + summary.voided == 0) {
        reply.warn(fmt::format("no record matches in {}",
                               request.line_url ? "the line database" : request.ledger.string()));
    }
}

}  // namespace

std::unique_ptr<Command> report_command() {
    return std::make_unique<ReportCommand>();
}

}  // namespace epd::cli
