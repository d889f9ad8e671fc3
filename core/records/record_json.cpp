#include "core/records/record_json.hpp"

#include <limits>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "core/otp/user_id.hpp"
#include "core/records/ids.hpp"
#include "core/text/escapes.hpp"
#include "core/text/timestamps.hpp"

namespace epd {
namespace {

using Json = nlohmann::ordered_json;

struct ValueToJson {
    Json operator()(std::monostate /*null*/) const { return nullptr; }
    Json operator()(const std::string& text) const { return storable(text); }
    Json operator()(const std::vector<std::string>& list) const {
        Json array = Json::array();
        for (const std::string& text : list) {
            array.push_back(storable(text));
        }
        return array;
    }
    Json operator()(auto number) const { return number; }
};

Json text_or_null(const std::string& text) {
    return text.empty() ? Json() : Json(text);
}

Json json_of(const std::optional<Error>& error) {
    if (!error) {
        return nullptr;
    }
    return {{"cause", storable(error->cause_name())},
            {"message", storable(error->what())},
            {"hint", storable(error->hint())},
            {"step", storable(error->step())}};
}

Json json_of(const Finding& finding) {
    Json json{{"name", storable(finding.key)}, {"value", std::visit(ValueToJson{}, finding.value)}};
    if (finding.limits) {
        json["low"] = finding.limits->low;
        json["high"] = finding.limits->high;
    }
    if (!finding.label.empty() || !finding.text.empty()) {
        json["label"] = storable(finding.label);
        json["text"] = storable(finding.text);
    }
    return json;
}

Json json_of(const OtpSummary& summary) {
    Json json = Json::object();
    for (const auto& [name, text] : summary) {
        json[storable(name)] = storable(text);
    }
    return json;
}

Json json_of(const BurnRecord& burn) {
    return {{"field", burn.field},
            {"time", burn.time},
            {"before", burn.before},
            {"wanted", burn.wanted},
            {"after", burn.after},
            {"result", burn.result},
            {"settled", text_or_null(burn.settled)}};
}

Json json_of(const StepResult& step);

template <typename Item>
Json array_of(const std::vector<Item>& items) {
    Json array = Json::array();
    for (const Item& item : items) {
        array.push_back(json_of(item));
    }
    return array;
}

Json json_of(const StepResult& step) {
    return {{"step", storable(step.name)},
            {"outcome", to_string(step.outcome())},
            {"duration_ms", step.duration.count()},
            {"measurements", array_of(step.findings)},
            {"warnings", ValueToJson{}(step.warnings)},
            {"error", json_of(step.error)}};
}

void add_details(Json& json, const Attempt& attempt) {
    json["already_programmed"] = attempt.already_programmed;
    json["after_unit_error"] = text_or_null(storable(attempt.after_unit_problem));
    json["steps"] = array_of(attempt.steps);
    json["otp_before"] = json_of(attempt.otp_before);
    json["otp_after"] = json_of(attempt.otp_after);
}

Value value_from(const Json& json) {
    if (json.is_boolean()) {
        return json.get<bool>();
    }
    if (json.is_number()) {
        return json.is_number_float() ? Value(json.get<double>()) : Value(json.get<std::int64_t>());
    }
    if (json.is_string()) {
        return json.get<std::string>();
    }
    return json.is_null() ? Value() : Value(json.get<std::vector<std::string>>());
}

Finding finding_from(const Json& json) {
    Finding finding{.key = json.at("name"),
                    .value = value_from(json.at("value")),
                    .label = json.value("label", ""),
                    .text = json.value("text", "")};
    if (json.contains("low")) {
        // JSON has no infinity, so the open side of a one-sided limit is null.
        constexpr double infinity = std::numeric_limits<double>::infinity();
        const auto side = [&](const char* key, double open) {
            return json.at(key).is_null() ? open : json.at(key).get<double>();
        };
        finding.limits = Limits{side("low", -infinity), side("high", infinity)};
    }
    return finding;
}

StepResult step_from(const Json& json) {
    StepResult step{.name = json.at("step"),
                    .warnings = json.at("warnings"),
                    .duration = std::chrono::milliseconds(json.at("duration_ms").get<std::int64_t>())};
    for (const Json& measurement : json.at("measurements")) {
        step.findings.push_back(finding_from(measurement));
    }
    if (const Json& error = json.at("error"); !error.is_null()) {
        const auto outcome = outcome_named(json.at("outcome").get<std::string>());
        step.error = Error(outcome.value_or(Outcome::station_error),
                           NamedCause::stored(error.at("cause").get<std::string>()), error.at("message"),
                           error.at("hint"))
                         .during(error.at("step").get<std::string>());
    }
    return step;
}

BurnRecord burn_from(const Json& json) {
    return {.field = json.at("field"),
            .time = json.at("time"),
            .before = json.at("before"),
            .wanted = json.at("wanted"),
            .after = json.at("after"),
            .result = json.at("result"),
            .settled = json.at("settled").is_null() ? "" : json.at("settled").get<std::string>()};
}

}  // namespace

std::string details_to_json(const Attempt& attempt) {
    Json json;
    add_details(json, attempt);
    return json.dump();
}

void read_details(Record& record, std::string_view details, std::string_view burns) {
    try {
        if (const Json document = Json::parse(details); !document.empty()) {
            for (const Json& step : document.at("steps")) {
                record.attempt.steps.push_back(step_from(step));
            }
            record.attempt.already_programmed = document.value("already_programmed", false);
            if (const Json problem = document.value("after_unit_error", Json()); problem.is_string()) {
                record.attempt.after_unit_problem = problem;
            }
            document.at("otp_before").get_to(record.attempt.otp_before);
            document.at("otp_after").get_to(record.attempt.otp_after);
        }
        for (const Json& burn : Json::parse(burns)) {
            record.burns.push_back(burn_from(burn));
        }
    } catch (const Json::exception&) {
        throw Error(Outcome::station_error, Cause::ledger,
                    fmt::format("the record of attempt {} is damaged", printable(record.uid)),
                    "leave it out with a filter such as --since, or read it from a backup");
    }
}

Findings limited_findings_in(std::string_view details, std::string_view except) {
    // Quotes within a string are escaped, so these match only keys. A measurement has them in this order.
    constexpr std::string_view name_key = R"({"name":")";
    constexpr std::string_view low_key = R"(low":)";  // a search that begins with a quote stops too often
    constexpr std::string_view high_key = R"("high":)";

    Findings found;
    for (std::size_t at = 0; (at = details.find(low_key, at + 1)) != std::string_view::npos;) {
        const std::size_t start = details.rfind(name_key, at);
        if (start == std::string_view::npos) {
            continue;
        }
        const std::string_view name = details.substr(start + name_key.size());
        if (!except.empty() && name.substr(0, name.find('"')) == except) {
            continue;
        }
        const std::size_t end = details.find_first_of(",}", details.find(high_key, at));
        const Json json = Json::parse(std::string(details.substr(start, end - start)) + '}', nullptr, false);
        if (json.is_object() && json.contains("high") && json.value("value", Json()).is_number()) {
            found.push_back(finding_from(json));
            found.back().value = json.at("value").get<double>();
        }
    }
    return found;
}

OtpSummary otp_summary_from(std::string_view text) {
    const Json json = Json::parse(text, nullptr, false);
    OtpSummary summary;
    for (const auto& [name, value] : json.items()) {
        if (json.is_object() && value.is_string()) {
            summary[name] = value;
        }
    }
    return summary;
}

Json json_of(const Record& record) {
    const Attempt& attempt = record.attempt;
    const RunContext& context = attempt.context;
    Json json{{"format", 1},
              {"attempt", record.uid},
              {"outcome", to_string(attempt.outcome())},
              {"simulated", context.simulated},
              {"label", text_or_null(attempt.label)},
              {"user_id", text_or_null(stored_id(attempt.user_id))},
              {"user_id_text", text_or_null(id_as_text(attempt.user_id))},
              {"serial", attempt.serial ? Json(*attempt.serial) : Json()},
              {"started", to_iso8601(attempt.started)},
              {"finished", record.finished ? Json(to_iso8601(attempt.finished)) : Json()},
              {"station", context.station},
              {"socket", attempt.socket},
              {"operator", context.operator_name},
              {"work_order", context.work_order},
              {"job", context.job_name},
              {"job_checksum", context.job_checksum},
              {"tool_version", context.tool_version},
              {"panel", context.panel},
              {"chip", context.chip},
              {"error", json_of(attempt.error)}};
    add_details(json, attempt);
    json["burns"] = array_of(record.burns);
    json["voided"] = record.voiding ? Json{{"time", to_iso8601(record.voiding->time)},
                                           {"by", record.voiding->by},
                                           {"why", record.voiding->why}}
                                    : Json();
    return json;
}

std::string to_json(const Record& record) {
    return json_of(record).dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace epd
