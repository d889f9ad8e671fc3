#include "cli/reply.hpp"

#include <algorithm>
#include <sstream>
#include <utility>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "cli/terminal/terminal.hpp"
#include "core/base/passwords.hpp"
#include "core/text/escapes.hpp"

namespace epd::cli {
namespace {

Json value_json(const Value& value) {
    return std::visit(
        []<typename T>(const T& held) -> Json {
            if constexpr (std::is_same_v<T, std::monostate>) {
                return nullptr;
            } else {
                return held;
            }
        },
        value);
}

/// Holds the long list's place. No string can contain it, since strings have their quotes escaped.
Json long_list_mark() {
    return {{"long list", nullptr}};
}

Json text_or_null(const std::string& text) {
    return text.empty() ? Json(nullptr) : Json(text);
}

}  // namespace

Outcome with_output_failure(Outcome outcome) {
    const std::error_code failure = print_failure(Stream::out);
    if (!failure) {
        return outcome;
    }
    const bool was_given_up = failure == std::errc::operation_canceled;
    const Error error(
        was_given_up ? Outcome::aborted : Outcome::station_error, Cause::output,
        "cannot write standard output: " + (was_given_up ? "nothing reads it" : errno_text(failure.value())),
        "check the disk or the pipe; 'epdflash report' has every unit that was recorded");
    print(Stream::err, describe(error));
    return worse(outcome, error.outcome());
}

std::string dump(const Json& json) {
    // File names and labels need not be UTF-8.
    return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

Json to_json(const Findings& findings) {
    Json object = Json::object();
    for (const Finding& finding : findings) {
        object[finding.key] = value_json(finding.value);
    }
    return object;
}

Json to_json(const std::optional<Error>& error) {
    if (!error) {
        return nullptr;
    }
    return {{"code", exit_code(error->outcome())},
            {"message", error->what()},
            {"hint", error->hint()},
            {"cause", error->cause_name()},
            {"step", text_or_null(error->step())}};
}

Reply::Reply(bool json) : json_(json), result_(std::make_unique<Json>(Json::object())) {}

Reply::~Reply() = default;

void Reply::add(const Finding& finding) {
    result()[finding.key] = value_json(finding.value);
    if (!finding.label.empty()) {
        std::string_view label = finding.label;
        std::istringstream lines(finding.text);
        for (std::string line; std::getline(lines, line);) {
            say(fmt::format("{:<18} {}", std::exchange(label, ""), printable(line)));
        }
    }
}

bool Reply::yield_output_to(const Option& option) {
    if (option.text() != "-") {
        return false;
    }
    if (json_ || std::exchange(output_is_taken_, true)) {
        throw invalid(fmt::format("--{} - needs standard output, and {} has it", option.spec().name,
                                  json_ ? "--json" : "another option"),
                      "name a file for one of them");
    }
    return true;
}

Json& Reply::result() {
    return *result_;
}

void Reply::add_to_long_list(const std::string& key, const Json& item) {
    result()[key] = Json::array({long_list_mark()});
    long_list_.add((long_list_.empty() ? "" : ",") + dump(item));
}

void Reply::say(std::string_view line) const {
    if (!json_) {
        print(output_is_taken_ ? Stream::err : Stream::out, fmt::format("{}\n", line));
    }
}

void Reply::say_table(const std::vector<std::vector<std::string>>& rows) const {
    std::vector<std::size_t> widths;
    for (const auto& row : rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (std::size_t i = 0; i < row.size(); ++i) {
            widths[i] = std::max(widths[i], row[i].size());
        }
    }
    for (const auto& row : rows) {
        std::string line;
        for (std::size_t i = 0; i < row.size(); ++i) {
            line += fmt::format("{:<{}}  ", row[i], widths[i]);
        }
        say(line.substr(0, line.find_last_not_of(' ') + 1));
    }
}

bool Reply::has_warned(const std::string& warning) const {
    return std::ranges::find(warnings_, mask_passwords(warning)) != warnings_.end();
}

void Reply::warn(const std::string& warning) {
    if (!has_warned(warning)) {
        const std::string shown = mask_passwords(warning);
        warnings_.push_back(shown);
        print(Stream::err,
              fmt::format("{} {}\n", paint(Stream::err, Style::warning, "warning:"), printable(shown)));
    }
}

InputFiles Reply::input_files() {
    return InputFiles([this](const std::string& warning) { warn(warning); },
                      [this](const Path& path) { outputs.add_input(path); });
}

std::string Reply::caveats() const {
    return std::string(simulated ? " (simulated)" : "") + (dry_run ? " (dry run)" : "");
}

trace::Trace& Reply::trace_of(const std::string& socket, const Path& path) {
    return traces_.try_emplace(socket, path).first->second;
}

int Reply::finish(const std::optional<Error>& error) {
    for (auto& [socket, trace] : traces_) {
        if (!trace.finish()) {
            warn("the trace of socket " + socket + " could not be written whole");
        }
    }
    const Outcome outcome = error ? error->outcome() : Outcome::pass;
    if (error) {
        print(Stream::err, describe(*error));
    }
    if (json_) {
        const Json object{{"format", 1},
                          {"command", text_or_null(command)},
                          {"outcome", to_string(outcome)},
                          {"simulated", simulated},
                          {"chip", text_or_null(chip)},
                          {"panel", text_or_null(panel)},
                          {"result", result()},
                          {"error", cli::to_json(error)},
                          {"warnings", warnings_}};
        const std::string text = dump(object) + "\n";
        const std::string mark = dump(long_list_mark());
        const std::size_t at = long_list_.empty() ? text.size() : text.find(mark);
        print(Stream::out, text.substr(0, at));
        if (at < text.size()) {
            long_list_.replay([](std::string_view piece) { print(Stream::out, piece); });
            print(Stream::out, text.substr(at + mark.size()));
        }
    } else if (with_verdict) {
        say(verdict(Stream::out, outcome) + caveats());
    }
    return exit_code(with_output_failure(outcome));
}

}  // namespace epd::cli
