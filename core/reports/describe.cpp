#include "core/reports/describe.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "core/otp/user_id.hpp"
#include "core/records/ids.hpp"
#include "core/text/escapes.hpp"
#include "core/text/timestamps.hpp"

namespace epd {
namespace {

struct ValueToText {
    std::string operator()(std::monostate /*null*/) const { return "none"; }
    std::string operator()(const std::vector<std::string>& list) const {
        return fmt::format("{}", fmt::join(list, ", "));
    }
    std::string operator()(const auto& value) const { return fmt::format("{}", value); }
};

/// Nothing for an empty value.
std::string line(std::size_t depth, std::string_view name, std::string_view value) {
    constexpr std::size_t value_column = 22;
    const std::size_t indent = 2 * depth;
    return value.empty() ? std::string()
                         : fmt::format("{:{}}{:{}} {}\n", "", indent, printable(name), value_column - indent,
                                       printable(value));
}

std::string describe_finding(const Finding& finding) {
    std::string value = std::visit(ValueToText{}, finding.value);
    if (finding.limits) {
        value += fmt::format(" (limits {} to {})", finding.limits->low, finding.limits->high);
    }
    return line(2, finding.key, value);
}

std::string describe_burn(const BurnRecord& burn) {
    return line(1, "Burn of " + burn.field, fmt::format("{}, begun {}", burn.result, burn.time)) +
           line(2, "before", burn.before) + line(2, "wanted", burn.wanted) + line(2, "after", burn.after) +
           line(2, "settled", burn.settled);
}

std::string describe_otp(std::string_view title, const OtpSummary& summary) {
    std::string text = summary.empty() ? std::string() : fmt::format("  {}\n", title);
    for (const auto& [name, value] : summary) {
        text += line(2, name, value);
    }
    return text;
}

}  // namespace

std::string seconds_text(std::chrono::milliseconds duration) {
    return fmt::format("{:.3f}", std::chrono::duration<double>(duration).count());
}

double round_step(double size) {
    const double power = std::pow(10, std::floor(std::log10(size)));
    for (const double factor : {1, 2, 5}) {
        if (factor * power >= size * 0.999) {
            return factor * power;
        }
    }
    return 10 * power;
}

std::string minute_of(UtcTime time) {
    return to_iso8601(time).replace(10, 1, " ").substr(0, 16);
}

std::string percent_text(std::optional<double> fraction) {
    if (!fraction) {
        return "n/a";
    }
    const double percent = 100 * *fraction;
    return fmt::format("{:.1f}%", percent > 0 && percent < 100 ? std::clamp(percent, 0.1, 99.9) : percent);
}

std::string describe_steps(const Attempt& attempt) {
    std::string text;
    for (const StepResult& step : attempt.steps) {
        text += line(1, step.name,
                     fmt::format("{}, {} s", to_string(step.outcome()), seconds_text(step.duration)));
        for (const Finding& finding : step.findings) {
            text += describe_finding(finding);
        }
        for (const std::string& warning : step.warnings) {
            text += line(2, "warning", warning);
        }
    }
    return text;
}

std::string describe(const Record& record) {
    const Attempt& attempt = record.attempt;
    const RunContext& context = attempt.context;
    std::string user_id = stored_id(attempt.user_id);
    if (const std::string as_text = id_as_text(attempt.user_id); !as_text.empty()) {
        user_id += fmt::format(" (\"{}\")", as_text);
    }

    std::string text = fmt::format("Attempt {}: {}{}\n", printable(record.uid), to_string(attempt.outcome()),
                                   context.simulated ? " (simulated)" : "");
    if (const auto& voiding = record.voiding) {
        text += line(1, "Voided",
                     fmt::format("{} by {}: {}", to_iso8601(voiding->time), voiding->by, voiding->why));
    }
    text += line(1, "Burned", attempt.already_programmed ? "nothing: it was already programmed" : "");
    if (attempt.error) {
        text += line(1, "Cause", fmt::format("{}: {}", attempt.error->cause_name(), attempt.error->what()));
        text += line(1, "During", attempt.error->step()) + line(1, "Remedy", attempt.error->hint());
    }
    text += line(1, "After the unit", attempt.after_unit_problem);
    text += line(1, "Label", attempt.label) + line(1, "User ID", user_id) +
            line(1, "Serial", attempt.serial ? std::to_string(*attempt.serial) : "") +
            line(1, "Started", to_iso8601(attempt.started)) +
            line(1, "Finished", record.finished ? to_iso8601(attempt.finished) : "never") +
            line(1, "Station", context.station) + line(1, "Socket", attempt.socket) +
            line(1, "Operator", context.operator_name) + line(1, "Work order", context.work_order) +
            line(1, "Job", context.job_name) + line(1, "Job checksum", context.job_checksum) +
            line(1, "Panel", context.panel) + line(1, "Chip", context.chip) +
            line(1, "Tool version", context.tool_version) + describe_steps(attempt);
    for (const BurnRecord& burn : record.burns) {
        text += describe_burn(burn);
    }
    return text + describe_otp("OTP before", attempt.otp_before) +
           describe_otp("OTP after", attempt.otp_after);
}

}  // namespace epd
