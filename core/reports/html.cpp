#include "core/reports/html.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "core/records/ids.hpp"
#include "core/reports/describe.hpp"
#include "core/reports/histogram.hpp"
#include "core/reports/html_parts.hpp"
#include "core/reports/html_style.hpp"
#include "core/reports/trend_chart.hpp"

namespace epd::html {
namespace {

std::string heading(const Summary& summary, const Filter& filter, std::string_view source) {
    std::vector<std::string> scope = filter.describe();
    if (summary.earliest && summary.latest) {
        scope.insert(scope.begin(),
                     fmt::format("{} to {} UTC", minute_of(*summary.earliest), minute_of(*summary.latest)));
    }
    scope.emplace_back(source);
    std::string markup = fmt::format("<h1>Production report</h1>\n<p>{}</p>\n",
                                     escaped(fmt::format("{}", fmt::join(scope, " · "))));
    if (filter.simulated) {
        markup += R"(<p class="note"><b>Simulated.</b> No real unit is counted on this page.</p>)";
    } else if (summary.simulated_left_out > 0) {
        markup += fmt::format(R"(<p class="note">Simulated attempts left out: {}.</p>)",
                              summary.simulated_left_out);
    }
    if (summary.voided > 0) {
        markup += fmt::format(R"(<p class="note">Voided attempts left out: {}.</p>)", summary.voided);
    }
    const Yield& yield = summary.yield;
    return markup + fmt::format(
                        "<div class=\"tiles\"><p><b>{}</b>first-pass "
                        "yield</p><p><b>{}</b>units</p><p><b>{}</b>passed</p>"
                        "<p><b>{}</b>not passed</p><p><b>{}</b>attempts</p></div>\n",
                        percent_text(yield.first_pass()), yield.units, yield.passed,
                        yield.units - yield.passed, summary.attempts.tests);
}

std::string duplicates(const Summary& summary) {
    std::string rows;
    for (const DuplicateId& duplicate : summary.duplicates) {
        rows += row({text_cell(id_for_people(duplicate.user_id)),
                     text_cell(fmt::format("{}", fmt::join(duplicate.stations, ", "))),
                     number_cell(duplicate.units)});
    }
    const std::int64_t unlisted = summary.duplicate_count - std::ssize(summary.duplicates);
    return rows.empty() ? ""
                        : section("User IDs burned on more than one unit",
                                  table({"User ID", "Stations"}, {"Units"}, rows) +
                                      (unlisted > 0 ? fmt::format("<p>And {} more.</p>", unlisted) : ""),
                                  "alarm");
}

std::string causes(const Summary& summary) {
    const auto ranked = summary.ranked_causes();
    std::string rows;
    std::int64_t so_far = 0;
    for (const auto& [outcome, cause, count] : ranked) {
        so_far += count;
        rows += row(
            {text_cell(cause), text_cell(to_string(outcome)), number_cell(count),
             number_cell(percent_text(share(so_far, summary.attempts.failures + summary.attempts.errors))),
             bar_cell(share(count, std::get<2>(ranked.front())),
                      is_verdict(outcome, cause_named(cause)) ? "" : "soft")});
    }
    return section("Failures by cause and defect",
                   table({"Cause", "Outcome"}, {"Attempts", "Cumulative", ""}, rows));
}

std::string yields(std::string_view title, const char* column, const std::map<std::string, Yield>& groups,
                   const Yield* whole = nullptr) {
    std::string rows;
    for (const auto& [name, yield] : groups) {
        rows += row({name_cell(name, whole != nullptr &&
                                         stands_out(yield.units - yield.passed_first, yield.units,
                                                    whole->units - whole->passed_first, whole->units)),
                     number_cell(yield.units), number_cell(yield.passed),
                     number_cell(percent_text(yield.first_pass())),
                     bar_cell(yield.first_pass().value_or(0), "good")});
    }
    return section(title, table({column}, {"Units", "Passed", "First pass", ""}, rows));
}

std::string sockets(const Summary& summary) {
    double worst = 0;
    SocketTally all;
    for (const auto& [place, tally] : summary.by_socket) {
        worst = std::max(worst, share(tally.failures, tally.attempts));
        all.attempts += tally.attempts;
        all.failures += tally.failures;
    }
    std::string rows;
    for (const auto& [place, tally] : summary.by_socket) {
        const double rate = share(tally.failures, tally.attempts);
        rows += row(
            {text_cell(place.first),
             name_cell(place.second, stands_out(tally.failures, tally.attempts, all.failures, all.attempts)),
             number_cell(tally.attempts), number_cell(tally.undecided), number_cell(tally.failures),
             number_cell(percent_text(rate)), bar_cell(worst > 0 ? rate / worst : 0, "")});
    }
    return section("Failures by socket",
                   table({"Station", "Socket"}, {"Attempts", "No verdict", "Failures", "Rate", ""}, rows),
                   "wide");
}

std::string hours(const Summary& summary) {
    constexpr std::size_t most_rows = 24;
    std::map<std::string, Yield> rows;
    Trend percents;
    for (const auto& [hour, yield] : summary.by_hour) {
        rows[minute_of(hour)] = yield;
        percents.add(hour, 100 * yield.first_pass().value_or(0));
    }
    if (rows.size() <= most_rows) {
        return yields("Yield by hour", "Hour, UTC", rows, &summary.yield);
    }
    rows.erase(rows.begin(), std::prev(rows.end(), most_rows / 2));
    return section("Yield by hour", "<p>First-pass yield in percent, for each hour that had units</p>\n" +
                                        trend_svg(percents, {})) +
           yields("The last hours", "Hour, UTC", rows, &summary.yield);
}

std::string retests(const Summary& summary) {
    std::string rows;
    for (const auto& [job, tally] : summary.retests) {
        rows += row({text_cell(job), number_cell(tally.units),
                     number_cell(percent_text(share(tally.units, summary.by_job.at(job).units))),
                     number_cell(tally.recovered), number_cell(tally.most_verdicts)});
    }
    return section("Retests", table({"Job"}, {"Units", "Share", "Passed after failing", "Most tries"}, rows));
}

std::string control_charts(const Summary& summary) {
    std::string markup;
    for (const auto& [quantity, trend] : summary.trends) {
        const auto cpk = cpk_of(trend.mean(), trend.deviation(), quantity.low, quantity.high);
        markup += section(
            fmt::format("Control chart of {}, {}", quantity.name, quantity.panel),
            fmt::format("<p>Cpk <b>{}</b> · mean <b>{:.4g}</b> · values <b>{}</b>{}</p>\n",
                        cpk ? fmt::format("{:.2f}", *cpk) : "n/a", trend.mean(), trend.size(),
                        trend.group_size() > 1 ? fmt::format(", {} to a dot", trend.group_size()) : "") +
                trend_svg(trend, {quantity.low, quantity.high, true}));
    }
    return summary.has_more_trends
               ? markup +
                     section("More measurements", "<p>Not all have a chart. Choose fewer with a filter.</p>")
               : markup;
}

std::string vcom(const Summary& summary) {
    std::string markup;
    for (const auto& [group, volts] : summary.vcom_volts) {
        const auto cpk = volts.cpk(group.low, group.high);
        const auto deviation = volts.deviation();
        markup += section(
            "VCOM, " + group.panel,
            fmt::format("<p>Cpk <b>{}</b> · mean <b>{:.3f} V</b> · σ <b>{}</b> · units <b>{}</b></p>\n",
                        cpk ? fmt::format("{:.2f}", *cpk) : "n/a", volts.mean(),
                        deviation ? fmt::format("{:.3f} V", *deviation) : "n/a", volts.size()) +
                histogram_svg(volts, group.low, group.high, "V"));
    }
    return markup.empty() ? section("VCOM", "<p>None was measured, so there is no Cpk.</p>") : markup;
}

std::string cycle_times(const Summary& summary) {
    std::string markup;
    for (const auto& [job, seconds] : summary.cycle_seconds) {
        markup += section(
            "Cycle time, " + job,
            fmt::format(
                "<p>median <b>{:g} s</b> · 95% within <b>{:g} s</b> · range <b>{:g} to {:g} s</b></p>\n",
                seconds.quantile(0.5), seconds.quantile(0.95), seconds.quantile(0), seconds.quantile(1)) +
                histogram_svg(seconds, std::nullopt, std::nullopt, "s"));
    }
    return markup.empty() ? section("Cycle time", "<p>No attempt passed.</p>") : markup;
}

}  // namespace
}  // namespace epd::html

namespace epd {

std::string html_report(const Summary& summary, const Filter& filter, std::string_view source) {
    using namespace html;
    const std::string sections = duplicates(summary) + yields("Yield by job", "Job", summary.by_job) +
                                 yields("Yield by station", "Station", summary.by_station, &summary.yield) +
                                 causes(summary) + retests(summary) + hours(summary) +
                                 control_charts(summary) + vcom(summary) + cycle_times(summary) +
                                 sockets(summary);
    return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Production report{}</title>
<style>{}</style>
</head>
<body>
{}<main>
{}</main>
<footer><p>A unit is known by its label, or by a user ID that no other unit has. It has passed if its last verdict in
every job was a pass, and passed first time if its first one was. Station errors and interruptions are no verdict.
A control chart has every value in time order: its dotted lines are three short-term deviations from the mean, its
dashed ones are the limits, and a bar is the range of a dot's values. The VCOM histogram has only each unit's last value. Cpk
uses the standard deviation of all the values shown. What stands out fails more often than chance explains. Cycle times are of attempts that passed. Made by epdflash, {} UTC.</p></footer>
</body>
</html>
)",
                       filter.simulated ? " (simulated)" : "", html_style, heading(summary, filter, source),
                       sections, minute_of(std::chrono::system_clock::now()));
}

}  // namespace epd
