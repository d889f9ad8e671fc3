#include "core/reports/csv.hpp"

#include <array>
#include <cmath>

#include <fmt/core.h>

#include "core/otp/user_id.hpp"
#include "core/records/ids.hpp"
#include "core/records/ledger/attempt_rows.hpp"
#include "core/reports/describe.hpp"
#include "core/text/escapes.hpp"
#include "core/text/timestamps.hpp"

namespace epd {
namespace {

std::string number(double value) {
    return std::isfinite(value) ? fmt::format("{}", value) : std::string();
}

/// Each heading with its cell. Columns may be added at the end, and nowhere else.
auto cells_of(const Record& record) {
    const Attempt& attempt = record.attempt;
    const RunContext& context = attempt.context;
    const Finding* vcom = vcom_finding(attempt);
    const bool limited = vcom != nullptr && vcom->limits;
    const bool step_failed = !attempt.steps.empty() && attempt.steps.back().error;
    const auto duration = std::chrono::floor<std::chrono::milliseconds>(attempt.finished - attempt.started);
    return std::to_array<std::pair<std::string_view, std::string>>({
        {"attempt", csv_text(record.uid)},
        {"started", to_iso8601(attempt.started)},
        {"finished", record.finished ? to_iso8601(attempt.finished) : ""},
        {"seconds", record.finished ? seconds_text(duration) : ""},
        {"outcome", std::string(to_string(attempt.outcome()))},
        {"label", csv_text(attempt.label)},
        {"user_id", stored_id(attempt.user_id)},
        {"user_id_text", csv_text(id_as_text(attempt.user_id))},
        {"serial", attempt.serial ? std::to_string(*attempt.serial) : ""},
        {"vcom_volts", vcom != nullptr ? number(std::get<double>(vcom->value)) : ""},
        {"vcom_low", limited ? number(vcom->limits->low) : ""},
        {"vcom_high", limited ? number(vcom->limits->high) : ""},
        {"failed_step", step_failed ? csv_text(attempt.steps.back().name) : ""},
        {"cause", attempt.error ? csv_text(attempt.error->cause_name()) : ""},
        {"message", attempt.error ? csv_text(attempt.error->what()) : ""},
        {"station", csv_text(context.station)},
        {"socket", csv_text(attempt.socket)},
        {"operator", csv_text(context.operator_name)},
        {"work_order", csv_text(context.work_order)},
        {"job", csv_text(context.job_name)},
        {"job_checksum", csv_text(context.job_checksum)},
        {"tool_version", csv_text(context.tool_version)},
        {"panel", csv_text(context.panel)},
        {"chip", csv_text(context.chip)},
        {"simulated", context.simulated ? "true" : "false"},
        {"already_programmed", attempt.already_programmed ? "true" : "false"},
        {"voided", record.voiding ? to_iso8601(record.voiding->time) : ""},
        {"void_reason", record.voiding ? csv_text(record.voiding->why) : ""},
    });
}

std::string line_of(const Record& record, bool headings) {
    std::string line;
    for (const auto& [heading, cell] : cells_of(record)) {
        line.append(headings ? heading : cell).push_back(',');
    }
    line.pop_back();
    return line + "\r\n";
}

bool starts_formula(char first) {
    return first == '=' || first == '+' || first == '-' || first == '@';
}

}  // namespace

std::string csv_heading() {
    return line_of({}, true);
}

std::string csv_line(const Record& record) {
    return line_of(record, false);
}

std::string csv_text(std::string_view text) {
    std::string cell;
    // Where the comma is the decimal sign, a spreadsheet starts a new cell at each semicolon.
    bool cell_may_start = true;
    for (const char byte : printable(text)) {
        if (cell_may_start && starts_formula(byte)) {
            cell += '\'';
        }
        cell_may_start = byte == ';' || (cell_may_start && (byte == ' ' || byte == '"'));
        cell.append(byte == '"' ? 2 : 1, byte);
    }
    return cell.find_first_of(",;\"") == std::string::npos ? cell : '"' + cell + '"';
}

}  // namespace epd
