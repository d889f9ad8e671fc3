#include "cli/run/results.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "cli/run/unit_json.hpp"
#include "cli/terminal/terminal.hpp"
#include "core/otp/user_id.hpp"
#include "core/otp/vpp.hpp"
#include "core/records/ledger/attempt_rows.hpp"
#include "core/records/verdicts.hpp"
#include "core/text/escapes.hpp"
#include "core/text/values.hpp"

namespace epd::cli {

std::string summary_of(const Attempt& attempt) {
    std::vector<std::string> parts;
    if (!attempt.label.empty()) {
        parts.push_back(attempt.label);
    }
    if (!attempt.user_id.empty()) {
        const std::string text = id_as_text(attempt.user_id);
        parts.push_back("ID " + (text.empty() ? to_hex(attempt.user_id) : text));
    }
    if (const Finding* vcom = vcom_finding(attempt); vcom != nullptr && !attempt.error) {
        parts.push_back(fmt::format("VCOM {:.3f} V", std::get<double>(vcom->value)));
    }
    if (attempt.already_programmed && !attempt.error) {
        parts.emplace_back("already programmed: nothing was burned");
    }
    if (attempt.error) {
        parts.push_back(fmt::format(
            "{}: {}", attempt.steps.empty() ? to_string(attempt.outcome()) : attempt.steps.back().name,
            attempt.error->what()));
    }
    return printable(fmt::format("{}", fmt::join(parts, "  ")));
}

RunResults::RunResults(Reply& reply, JunitFile* junit) : reply_(reply), junit_(junit) {
    reply_.result()["units"] = Json::array();
}

void RunResults::count(const Attempt& attempt) {
    if (attempt.error && !reply_.dry_run && !is_verdict(attempt.outcome(), attempt.error->cause())) {
        ++without_verdict_;
        return;
    }
    units_ += failed_labels_.erase(attempt.label) == 0 ? 1U : 0U;
    if (!attempt.error) {
        ++passed_;
    } else if (!attempt.label.empty()) {
        failed_labels_.insert(attempt.label);
    }
}

void RunResults::add(std::size_t number, const Attempt& attempt) {
    count(attempt);
    if (attempt.error && (!worst_ || worse(worst_->outcome(), attempt.outcome()) != worst_->outcome())) {
        worst_ = attempt.error->at("socket " + attempt.socket);
    }
    if (attempt.vpp_left_on) {
        vpp_left_on_.insert_or_assign(attempt.socket, attempt.vpp_left_on->at("socket " + attempt.socket));
    } else if (!attempt.steps.empty()) {
        vpp_left_on_.erase(attempt.socket);
    }
    reply_.say(
        trim(fmt::format("unit {:<3} socket {}  {}{}  {}", number + 1, printable(attempt.socket),
                         verdict(Stream::out, attempt.outcome()), reply_.caveats(), summary_of(attempt))));
    for (const StepResult& step : attempt.steps) {
        const auto dry_run = std::ranges::find(step.findings, "dry_run", &Finding::key);
        const auto plan = std::ranges::find(step.findings, "plan", &Finding::key);
        if (plan != step.findings.end() && dry_run != step.findings.end() && dry_run->value == Value{true}) {
            reply_.say(
                fmt::format("    {}", fmt::join(std::get<std::vector<std::string>>(plan->value), "\n    ")));
        }
    }
    ahead_.emplace(number, attempt);
    for (; ahead_.contains(listed_); ++listed_) {
        const Attempt next = std::move(ahead_.extract(listed_).mapped());
        if (reply_.wants_json()) {
            reply_.add_to_long_list("units", unit_json(next));
        }
        if (junit_ != nullptr) {
            junit_->add(next);
        }
    }
}

std::string RunResults::tally() const {
    const std::string apart = without_verdict_ == 0
                                  ? ""
                                  : fmt::format("; {} attempt{} with no verdict", without_verdict_,
                                                without_verdict_ == 1 ? "" : "s");
    if (units_ == 0) {
        return "no units" + apart;
    }
    if (reply_.dry_run) {
        return fmt::format("dry run of {} unit{}, {} ready", units_, units_ == 1 ? "" : "s", passed_);
    }
    return fmt::format("{} unit{}, {} passed, yield {:.1f}%{}", units_, units_ == 1 ? "" : "s", passed_,
                       100.0 * static_cast<double>(passed_) / static_cast<double>(units_), apart);
}

std::optional<Error> RunResults::finish(const std::optional<Error>& early_end) {
    reply_.result()["passed"] = passed_;
    reply_.result()["stopped"] = early_end ? Json(early_end->what()) : Json(nullptr);
    reply_.say(tally());
    std::optional<Error> error = worst_;
    if (early_end && (!worst_ || worse(worst_->outcome(), early_end->outcome()) == early_end->outcome())) {
        error = early_end;
    } else if (early_end) {
        reply_.warn(fmt::format("{}; {}", early_end->what(), early_end->hint()));
    }
    for (const auto& [socket, left_on] : vpp_left_on_) {
        error = with_vpp_left_on(error.value_or(left_on), left_on);
    }
    return error;
}

}  // namespace epd::cli
