#include "core/reports/report.hpp"

#include <cmath>

#include <pugixml.hpp>

#include "core/records/record_json.hpp"
#include "core/reports/csv.hpp"
#include "core/reports/describe.hpp"
#include "core/reports/histogram.hpp"
#include "core/text/escapes.hpp"
#include "core/text/timestamps.hpp"
#include "tests/core/records/samples.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace epd::test {
namespace {

using namespace std::chrono_literals;
using namespace std::string_literals;

struct Recorder {
    TempDir folder;
    ReportRequest request{.ledger = folder / "ledger"};
    Ledger ledger{request.ledger};
};

}  // namespace

TEST_CASE_METHOD(Recorder, "first-pass yield counts units and only what is the unit's doing") {
    CHECK_FALSE(make_report(request).yield.first_pass());
    record(ledger, sample_attempt("good"));
    record(ledger, sample_attempt("good"), Outcome::refused, "duplicate-label");
    record(ledger, sample_attempt("retried"), Outcome::no_response);
    record(ledger, sample_attempt("unlucky"), Outcome::station_error);
    record(ledger, sample_attempt("unlucky"), Outcome::aborted);
    record(ledger, sample_attempt("retried", "rework"));
    record(ledger, sample_attempt("unlucky"));
    record(ledger, sample_attempt("never tested"), Outcome::station_error);
    record(ledger, sample_attempt("went bad"));
    record(ledger, sample_attempt("went bad"), Outcome::fail);
    record(ledger, sample_attempt(), Outcome::fail);
    record(ledger, sample_attempt(), Outcome::fail);
    Attempt by_id = sample_attempt();
    by_id.user_id = text_id("X");
    record(ledger, by_id, Outcome::unverified);
    program(ledger, sample_attempt(), by_id.user_id);
    record(ledger, by_id);

    const Summary summary = make_report(request);
    CHECK(summary.attempts.tests == 15);
    CHECK(summary.yield.units == 7);
    CHECK(summary.yield.passed == 4);
    CHECK(summary.yield.first_pass() == 3.0 / 7);
    CHECK(summary.by_station.size() == 1);
    CHECK(summary.ranked_causes().front() == std::tuple(Outcome::fail, "bad"s, std::int64_t{3}));
    CHECK(summary.by_socket.at({"bench", "A"}).failures == 5);
    CHECK(summary.by_socket.at({"bench", "A"}).undecided == 4);
    CHECK(summary.duplicate_count == 0);
}

TEST_CASE_METHOD(Recorder, "a unit counts in the hour of its first verdict and its retests are tallied") {
    const auto test_at = [&](std::chrono::minutes time, const std::string& label, Outcome outcome) {
        Attempt attempt = sample_attempt(label);
        attempt.started = std::chrono::floor<std::chrono::days>(attempt.started) + time;
        record(ledger, attempt, outcome);
    };
    test_at(10min, "good", Outcome::pass);
    test_at(59min, "mended", Outcome::fail);
    test_at(60min, "mended", Outcome::fail);
    test_at(61min, "bad", Outcome::fail);
    test_at(130min, "mended", Outcome::pass);
    test_at(131min, "bad", Outcome::fail);

    const Summary summary = make_report(request);
    REQUIRE(summary.by_hour.size() == 2);
    CHECK(summary.by_hour.begin()->second.first_pass() == 0.5);
    CHECK(summary.by_hour.rbegin()->second.units == 1);
    const Retests& retests = summary.retests.at(sample_attempt().context.job_name);
    CHECK(std::tuple(retests.units, retests.recovered, retests.most_verdicts) == std::tuple(2, 1, 3));
}

TEST_CASE_METHOD(Recorder, "one ID burned twice is two units and is flagged whatever the filter") {
    program(ledger, sample_attempt("", "one"), text_id("X"));
    program(ledger, sample_attempt("", "two"), text_id("X"));
    CHECK(make_report(request).yield.units == 2);
    request.filter.station = "two";
    const DuplicateId duplicate = make_report(request).duplicates.at(0);
    CHECK(duplicate.user_id == text_id("X"));
    CHECK(duplicate.stations == std::vector{"one"s, "two"s});
}

TEST_CASE_METHOD(Recorder,
                 "a report flags the IDs of its own attempts that were burned twice, and no others") {
    program(ledger, sample_attempt("a", "one"), text_id("X"));
    program(ledger, sample_attempt("b", "two"), text_id("X"));
    program(ledger, sample_attempt("c", "three"), text_id("Y"));
    const auto flagged = [&](const Filter& filter) {
        return make_report({.ledger = request.ledger, .filter = filter}).duplicate_count;
    };
    CHECK(flagged({}) == 1);
    CHECK(flagged({.station = "one"}) == 1);
    CHECK(flagged({.station = "three"}) == 0);
    CHECK(flagged({.label = "a"}) == 1);
    CHECK(flagged({.label = "c"}) == 0);
    CHECK(flagged({.user_id = "X"}) == 1);
    CHECK(flagged({.user_id = "Y"}) == 0);
    CHECK(flagged({.simulated = true}) == 0);
}

TEST_CASE_METHOD(Recorder, "each value with limits is charted once") {
    Attempt attempt = sample_attempt("a");
    attempt.steps = {sensed(-1.8),
                     {.name = "exec",
                      .findings = {{"vcom_volts_2", 2.0, "Current", "2 {uA}", Limits{0, 5}},
                                   {"flow", std::int64_t{7}, "", "", Limits{1, INFINITY}}}}};
    attempt.otp_after = {{"flow", "none"}};
    record(ledger, attempt);
    request.html = folder / "page.html";
    std::map<std::string, std::pair<std::int64_t, double>> charted;
    for (const auto& [quantity, trend] : make_report(request).trends) {
        charted[quantity.name] = {trend.size(), trend.mean()};
    }
    CHECK(charted == decltype(charted){{"VCOM", {1, -1.8}}, {"flow", {1, 7}}, {"vcom_volts_2", {1, 2}}});
}

TEST_CASE_METHOD(Recorder, "Cpk is of each unit's last VCOM") {
    for (const auto& [label, volts] : {std::pair("a", -2.9), {"a", -1.9}, {"b", -2.0}, {"c", -2.1}}) {
        Attempt attempt = sample_attempt(label);
        attempt.steps = {sensed(volts)};
        record(ledger, attempt);
    }
    const Summary summary = make_report(request);
    REQUIRE(summary.vcom_volts.size() == 1);
    const auto& [group, volts] = *summary.vcom_volts.begin();
    // A mean of -2 V, a deviation of 0.1 V, and 0.5 V to the nearer limit.
    CHECK(std::abs(volts.cpk(group.low, group.high).value() - 0.5 / 0.3) < 1e-9);
    CHECK_FALSE(volts.cpk(std::nullopt, std::nullopt));
    CHECK(volts.quantile(0.5) == -2.0);

    const Distribution& cycles = summary.cycle_seconds.at("lot 7");
    CHECK(cycles.quantile(0.95) == 2);
    CHECK_FALSE(cycles.cpk(0, 5));
    CHECK_THAT(histogram_svg(cycles, 2, 2, "s"),
               contains("4 near 2") && !contains("nan") && !contains("inf"));
}

TEST_CASE_METHOD(Recorder, "each filter picks its attempts") {
    record(ledger, sample_attempt("other"));
    Attempt attempt = sample_attempt("it's; --", "S2");
    attempt.context.job_name = "J2";
    attempt.context.work_order = "W2";
    attempt.context.operator_name = "O2";
    attempt.socket = "B";
    attempt.user_id = text_id("CAFE");
    attempt.started = from_iso8601("2020-02-29T12:00").value();
    record(ledger, attempt, Outcome::refused);

    for (const Filter& filter :
         std::vector<Filter>{{.user_id = "CAFE"},
                             {.user_id = "43 41 46 45"},
                             {.label = attempt.label},
                             {.job = "J2"},
                             {.work_order = "W2"},
                             {.station = "S2"},
                             {.socket = "B"},
                             {.operator_name = "O2"},
                             {.outcome = Outcome::refused},
                             {.since = attempt.started, .until = attempt.started + 1ms}}) {
        const auto found = records_of({.ledger = request.ledger, .filter = filter});
        REQUIRE(found.size() == 1);
        CHECK(found[0].attempt.label == attempt.label);
    }
    for (const Filter& filter :
         std::vector<Filter>{{.user_id = "00"}, {.label = "%"}, {.until = attempt.started}}) {
        CHECK(records_of({.ledger = request.ledger, .filter = filter}).empty());
    }
}

TEST_CASE_METHOD(Recorder, "a record comes back as it went in") {
    Attempt attempt = sample_attempt("U1");
    attempt.user_id = text_id("L7000009");
    attempt.serial = 9;
    attempt.finished = attempt.started + 1234ms;
    attempt.error =
        Error(Outcome::fail, NamedCause::stored("crc"), "it differs", "reject it").during("verifying");
    attempt.steps = {sensed(-2), {.name = "crc", .warnings = {"cold"}, .error = attempt.error}};
    attempt.steps[1].findings = {
        {"a", {}}, {"b", true}, {"c", std::int64_t{7}}, {"d", "x"s}, {"e", std::vector{"y"s}}};
    attempt.otp_before = {{"user_id", "00"}};
    attempt.otp_after = {{"user_id", "01"}};
    ledger.begin(attempt)->finish(attempt);

    const Record stored = records_of(request).at(0);
    CHECK(to_json(stored) == to_json({.uid = stored.uid, .attempt = attempt}));
    CHECK(stored.attempt.steps.at(0).findings.at(0).value == Value(-2.0));
    CHECK_THAT(describe(stored), contains("-2 (limits -2.5 to -1)") && contains("verifying"));
    CHECK_THAT(csv_line(stored),
               contains(",1.234,fail,U1,4C373030303030390000,L7000009,9,-2,-2.5,-1,crc,crc,"));
}

TEST_CASE_METHOD(Recorder, "names stay text in every format") {
    const std::string hostile = "=1+1\"<script>&]]>'\x1b[2J\r\n\xFF\0é"s;
    const std::string shown = R"(=1+1"<script>&]]>'\x1B[2J\x0D\x0A\xFF\x00é)";
    Attempt attempt = sample_attempt(hostile, hostile);
    attempt.socket = attempt.context.job_name = attempt.context.panel = hostile;
    attempt.steps = {sensed(-2)};
    attempt.steps[0].warnings = {hostile};
    record(ledger, attempt, Outcome::fail, hostile);
    record(ledger, attempt);
    request.filter.label = hostile;
    request.csv = folder / "csv";
    request.html = folder / "html";
    request.junit = folder / "xml";
    request.json_lines = folder / "jsonl";
    CHECK(make_report(request).attempts.tests == 2);

    CHECK_THAT(slurp(*request.csv), contains(R"(,"'=1+1""<script>)") && !contains(",\"="));
    CHECK_THAT(slurp(*request.html), contains("&#60;script&#62;") && !contains("<script"));
    for (const auto& file : {request.csv, request.html, request.junit, request.json_lines}) {
        CHECK(slurp(*file).find_first_of("\x1b\xFF\0"s) == std::string::npos);
    }
    pugi::xml_document xml;
    REQUIRE(xml.load_file(request.junit->c_str()));
    CHECK(xml.select_node("//testcase").node().attribute("classname").value() == shown);
}

TEST_CASE("no cell of a CSV file starts a formula") {
    CHECK(csv_text("L7-1 a+b") == "L7-1 a+b");
    CHECK(csv_text("-2+3") == "'-2+3");
    CHECK(csv_text(" @SUM(A1)") == " '@SUM(A1)");
    CHECK(csv_text("\t=1") == "\\x09=1");
    CHECK(csv_text("a;+1") == "\"a;'+1\"");
    CHECK(csv_text("a,\"b\"") == "\"a,\"\"b\"\"\"");
}

TEST_CASE("JUnit tells a bad unit from a bad station") {
    std::vector<Attempt> attempts{sample_attempt("U1"), sample_attempt("U2"), sample_attempt()};
    attempts[0].finished = attempts[0].started + 1500ms;
    attempts[1].error = Error(Outcome::fail, NamedCause::stored("crc"), "it differs", "reject it");
    attempts[2].error = Error(Outcome::station_error, NamedCause::stored("usb"), "unplugged", "plug it in");
    JunitRun run(false);
    std::string cases;
    for (const Attempt& attempt : attempts) {
        cases += run.add(attempt);
    }
    std::ostringstream document;
    run.write(document, std::nullopt, [&] { document << cases; });
    pugi::xml_document xml;
    REQUIRE(xml.load_string(document.str().c_str()));
    CHECK(
        xml.select_node("/testsuites/testsuite[@name='lot 7'][@tests=3][@failures=1][@errors=1][@time=1.5]"));
    CHECK(xml.select_node("//testcase[@name='U1 in socket A'][not(failure|error)]"));
    CHECK(xml.select_node("//testcase[@name='U2 in socket A']/failure[@type='crc'][@message='it differs']"));
    CHECK(xml.select_node("//testcase[@name='unit 3 in socket A']/error[@type='usb']"));
}

TEST_CASE_METHOD(Recorder, "a report that fails leaves the old file") {
    record(ledger, sample_attempt());
    request.csv = folder.write("old", "old");
    request.visit = [](const Record&) { throw invalid("stopped", "go on"); };
    CHECK_THROWS(make_report(request));
    CHECK(slurp(folder / "old") == "old");
    CHECK(error_of([&] {
              return make_report({.ledger = request.ledger, .csv = "/dev/full"});
          }).cause_name() == "write-failed");
}

TEST_CASE("times and text and shares are spelled exactly") {
    CHECK(to_iso8601(from_iso8601("2026-03-14").value()) == "2026-03-14T00:00:00.000Z");
    CHECK(to_iso8601(from_iso8601("2026-03-14 01:30:05.25+08").value()) == "2026-03-13T17:30:05.250Z");
    CHECK(to_iso8601(from_iso8601("2026-03-14T23:00-01:30").value()) == "2026-03-15T00:30:00.000Z");
    for (const char* bad : {"", "2026-02-30", "2026-3-4", "2026-03-14T24:00", "9999-01-01", "2026-03-14x"}) {
        CHECK_FALSE(from_iso8601(bad));
    }
    CHECK(storable("屏\t\xC0\x80\xED\xA0\x80\xE5") == "屏\t\\xC0\\x80\\xED\\xA0\\x80\\xE5");
    CHECK(percent_text(0.99999) == "99.9%");
    CHECK(percent_text(1) == "100.0%");
}

}  // namespace epd::test
