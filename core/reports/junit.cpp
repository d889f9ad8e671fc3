#include "core/reports/junit.hpp"

#include <algorithm>
#include <sstream>

#include <fmt/core.h>
#include <pugixml.hpp>

#include "core/records/ids.hpp"
#include "core/reports/describe.hpp"
#include "core/text/escapes.hpp"
#include "core/text/timestamps.hpp"

namespace epd {
namespace {

using std::chrono::milliseconds;

bool is_failure(Outcome outcome) {
    return outcome == Outcome::fail || outcome == Outcome::refused;
}

milliseconds duration_of(const Attempt& attempt) {
    return std::max(std::chrono::floor<milliseconds>(attempt.finished - attempt.started), milliseconds{});
}

void set(pugi::xml_node node, const char* name, std::string_view value) {
    node.append_attribute(name) = printable(value).c_str();
}

/// The opening tag alone, since the element's children are not in memory.
void write_opening(std::ostream& out, const char* element, std::string_view name, const JunitTotals& totals) {
    pugi::xml_document document;
    pugi::xml_node node = document.append_child(element);
    set(node, "name", name);
    set(node, "tests", std::to_string(totals.tests));
    set(node, "failures", std::to_string(totals.failures));
    set(node, "errors", std::to_string(totals.errors));
    // Jenkins' schema has it only on a single suite.
    if (totals.skipped > 0 && std::string_view(element) == "testsuite") {
        set(node, "skipped", std::to_string(totals.skipped));
    }
    set(node, "time", seconds_text(totals.time));
    std::ostringstream whole;
    node.print(whole, "", pugi::format_raw | pugi::format_no_empty_element_tags);
    const std::string text = whole.str();
    out << text.substr(0, text.rfind("</")) << '\n';
}

std::string case_name(const Attempt& attempt, std::int64_t number) {
    std::string name = attempt.label.empty() ? id_for_people(attempt.user_id) : attempt.label;
    if (name.empty()) {
        name = fmt::format("unit {}", number);
    }
    if (!attempt.socket.empty()) {
        name += " in socket " + attempt.socket;
    }
    return attempt.context.simulated ? name + " (simulated)" : name;
}

/// As text, since Jenkins' schema allows a case no properties.
std::string particulars_of(const Attempt& attempt) {
    std::string text;
    const RunContext& context = attempt.context;
    for (const auto& [name, value] : std::initializer_list<std::pair<const char*, std::string>>{
             {"outcome", std::string(to_string(attempt.outcome()))},
             {"simulated", context.simulated ? "true" : "false"},
             {"label", attempt.label},
             {"user_id", stored_id(attempt.user_id)},
             {"station", context.station},
             {"socket", attempt.socket},
             {"operator", context.operator_name},
             {"work_order", context.work_order},
             {"job_checksum", context.job_checksum},
             {"after_unit_error", attempt.after_unit_problem},
             {"started", to_iso8601(attempt.started)}}) {
        if (!value.empty()) {
            text += fmt::format("{}={}\n", name, printable(value));
        }
    }
    return text;
}

void add_problem(pugi::xml_node test, const char* kind, const Error& error) {
    pugi::xml_node problem = test.append_child(kind);
    set(problem, "type", error.cause_name());
    set(problem, "message", error.what());
    problem.text() =
        printable(fmt::format("{}: {}; {}", to_string(error.outcome()), error.what(), error.hint())).c_str();
}

/// A dry run proves nothing of a unit, so its case is skipped.
void write_case(std::ostream& out, std::string_view name, const Attempt& attempt, bool dry_run) {
    pugi::xml_document document;
    pugi::xml_node test = document.append_child("testcase");
    set(test, "name", name);
    set(test, "classname", attempt.context.job_name);
    set(test, "time", seconds_text(duration_of(attempt)));
    if (dry_run) {
        set(test.append_child("skipped"), "message",
            attempt.error ? fmt::format("dry run: {}", attempt.error->what()) : "dry run");
    } else if (const auto& error = attempt.error) {
        add_problem(test, is_failure(error->outcome()) ? "failure" : "error", *error);
    }
    test.append_child("system-out").text() = (particulars_of(attempt) + describe_steps(attempt)).c_str();
    test.print(out, "  ", pugi::format_indent, pugi::encoding_utf8, 2);
}

}  // namespace

void JunitTotals::add(Outcome outcome, milliseconds duration) {
    ++tests;
    time += duration;
    if (outcome != Outcome::pass) {
        ++(is_failure(outcome) ? failures : errors);
    }
}

JunitWriter::JunitWriter(std::ostream& out, std::string_view suite, const JunitTotals& totals) : out_(out) {
    out_ << "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
    write_opening(out_, "testsuites", "epdflash", totals);
    write_opening(out_ << "  ", "testsuite", suite, totals);
}

void JunitWriter::add(const Attempt& attempt, std::string_view mark) {
    write_case(out_, case_name(attempt, ++written_).append(mark), attempt, false);
}

void JunitWriter::add_early_end(const Error& error) {
    pugi::xml_document document;
    const pugi::xml_node test = document.append_child("testcase");
    set(test, "name", "the run");
    set(test, "classname", "epdflash");
    add_problem(test, "error", error);
    test.print(out_, "  ", pugi::format_indent, pugi::encoding_utf8, 2);
}

void JunitWriter::finish() {
    out_ << "  </testsuite>\n</testsuites>\n";
}

int JunitRun::count_use(const std::string& name) {
    // 3 MiB, which in theory errs on one name in 10^10 after 100,000 names, and one in 20,000 after a
    // million.
    constexpr std::size_t bits = std::size_t{3} << 23U;
    constexpr char hashes = 7;
    seen_.resize(bits);
    bool is_repeat = true;
    for (char salt = 0; salt < hashes; ++salt) {
        const std::size_t bit = std::hash<std::string>{}(salt + name) % bits;
        is_repeat = is_repeat && seen_[bit];
        seen_[bit] = true;
    }
    return is_repeat ? ++repeats_[name] + 1 : 1;
}

std::string JunitRun::add(const Attempt& attempt) {
    totals_.add(dry_run_ ? Outcome::pass : attempt.outcome(), duration_of(attempt));
    totals_.skipped = dry_run_ ? totals_.tests : 0;
    if (totals_.tests == 1) {
        suite_ = attempt.context.job_name;
    }
    has_aborted_unit_ = has_aborted_unit_ || attempt.outcome() == Outcome::aborted;
    const std::string name = case_name(attempt, totals_.tests);
    const int use = count_use(name);
    std::ostringstream text;
    write_case(text, use == 1 ? name : fmt::format("{} #{}", name, use), attempt, dry_run_);
    return text.str();
}

void JunitRun::write(std::ostream& out, const std::optional<Error>& early_end,
                     const std::function<void()>& write_cases) const {
    // A unit that was aborted says it already.
    const bool needs_case = early_end && (dry_run_ || !has_aborted_unit_);
    JunitTotals totals = totals_;
    if (needs_case) {
        totals.add(Outcome::aborted, {});
    }
    JunitWriter writer(out, suite_, totals);
    write_cases();
    if (needs_case) {
        writer.add_early_end(*early_end);
    }
    writer.finish();
}

std::string junit_xml(const Error& early_end) {
    std::ostringstream out;
    JunitRun(false).write(out, early_end, [] {});
    return out.str();
}

}  // namespace epd
