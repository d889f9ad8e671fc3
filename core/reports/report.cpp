#include "core/reports/report.hpp"

#include <fmt/core.h>

#include "core/records/ledger/file.hpp"
#include "core/records/ledger/ledger.hpp"
#include "core/records/postgres/line_database.hpp"
#include "core/records/record_json.hpp"
#include "core/reports/csv.hpp"
#include "core/reports/html.hpp"
#include "core/system/output_file.hpp"

namespace epd {
namespace {

// The server may have a year's records to sort.
constexpr PostgresTimeouts report_timeouts{.connect = std::chrono::seconds(5),
                                           .statement = std::chrono::seconds(120)};

void export_records(const ReportRequest& request, const Selection& selection, const JunitTotals& totals) {
    std::optional<OutputFile> csv;
    std::optional<OutputFile> json_lines;
    std::optional<OutputFile> junit;
    std::optional<JunitWriter> cases;
    if (request.csv) {
        csv.emplace(*request.csv).stream() << csv_heading();
    }
    if (request.json_lines) {
        json_lines.emplace(*request.json_lines);
    }
    if (request.junit) {
        cases.emplace(junit.emplace(*request.junit).stream(), request.filter.job.value_or("epdflash"),
                      totals);
    }
    selection.each_record([&](const Record& record) {
        if (csv) {
            csv->stream() << csv_line(record);
        }
        if (json_lines) {
            json_lines->stream() << to_json(record) << '\n';
        }
        if (cases && !record.voiding) {
            cases->add(record.attempt, fmt::format(" [{}]", record.uid.substr(0, 8)));
        }
        if (request.visit) {
            request.visit(record);
        }
    });
    if (cases) {
        cases->finish();
    }
    for (auto* file : {&csv, &json_lines, &junit}) {
        if (*file) {
            (*file)->close();
        }
    }
}

Summary report_on(Database& database, const ReportRequest& request,
                  const std::optional<std::string>& abandoned) {
    const Selection selection(database, request.filter, abandoned);
    Summary summary = summarise(selection);
    if (!request.filter.simulated) {
        Filter simulated = request.filter;
        simulated.simulated = true;
        summary.simulated_left_out = Selection(database, simulated, abandoned).count();
    }
    if (request.csv || request.json_lines || request.junit || request.visit) {
        export_records(request, selection, summary.attempts);
    }
    if (request.html) {
        add_trends(summary, selection);
        write_file(*request.html,
                   html_report(summary, request.filter,
                               request.line_url ? "from the line database" : "from the ledger"));
    }
    return summary;
}

}  // namespace

Summary make_report(const ReportRequest& request) {
    if (request.line_url) {
        Postgres line(LineAddress(*request.line_url), report_timeouts);
        const Transaction snapshot(line, "BEGIN ISOLATION LEVEL REPEATABLE READ");
        read_as_current_schema(line);
        return report_on(line, request, std::nullopt);
    }
    LedgerFile file(request.ledger, LedgerFile::Access::read);
    return file.read([&](Database& ledger) {
        const std::string abandoned = file.abandoned(ledger);
        const Transaction snapshot(ledger, "BEGIN");
        return report_on(ledger, request, abandoned);
    });
}

}  // namespace epd
