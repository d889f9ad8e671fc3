#include <thread>

#include "core/records/record_json.hpp"
#include "tests/core/records/postgres/line.hpp"
#include "tests/support/catch.hpp"

namespace epd::test {

using namespace std::chrono_literals;

TEST_CASE_METHOD(Line, "a database that is not as the ledger left it is refused until the ledger rejoins") {
    run("a");
    server.query("CREATE DATABASE backup TEMPLATE postgres", "template1");
    CHECK(run("a", 2) == 3);
    SECTION("emptied") {
        server.query("DROP SCHEMA epdflash CASCADE");
    }
    SECTION("emptied and made again by another station") {
        server.query("DROP SCHEMA epdflash CASCADE");
        run("b", 0);
    }
    SECTION("restored") {
        options.url = server.url("backup");
    }
    CHECK(error_of([&] { return run("a"); }).cause_name() == "wrong-line-db");
    options.rejoin = true;
    CHECK(run("a") > 3);
    CHECK(make_report({.line_url = options.url}).yield.units == 4);
}

TEST_CASE_METHOD(Line, "the line holds what the ledger does and uploading twice changes nothing",
                 "[threads]") {
    Ledger ledger(folder / "a");
    Attempt attempt =
        sample_attempt(std::string("'); DROP TABLE records; --\xFF\0\x01", 29) + std::string(9000, 'x'));
    attempt.steps = {sensed(-1.8)};
    record(ledger, attempt, Outcome::fail);
    program(ledger, attempt);
    record(ledger, attempt, Outcome::refused, "duplicate-label");
    ledger.begin(sample_attempt("cut"))->intend({.wanted = Bytes(100, 1)});
    const auto running = ledger.begin(sample_attempt("running"));
    const auto same_on_both = [&](const Filter& filter, std::size_t count) {
        const auto local = records_of({.ledger = folder / "a", .filter = filter});
        const auto shared = records_of({.line_url = options.url, .filter = filter});
        return local.size() == count && std::ranges::equal(local, shared, {}, to_json, to_json);
    };

    CHECK(LineSync(ledger, options).flush().uploaded == 4);
    CHECK(same_on_both({}, 4));
    CHECK(same_on_both({.label = attempt.label, .since = attempt.started}, 3));
    CHECK(same_on_both({.user_id = "L7000001"}, 1));
    CHECK(server.query("SELECT DISTINCT step, name, number, low, high FROM measurements") ==
          "vcom-sense|vcom_volts|-1.8|-2.5|-1");
    CHECK(server.query("SELECT length(bytes) FROM burns JOIN images ON wanted = 'sha256:' || sha256") ==
          "100");
    CHECK(server.query("SELECT station, units, passed, first_pass_yield FROM station_yield") ==
          "bench|2|1|0");

    const std::string versions = "SELECT uid, xmin FROM records UNION ALL SELECT user_id, xmin FROM user_ids";
    const std::string before = server.query(versions);
    CHECK(LineSync(ledger, options).flush().uploaded == 0);
    options.rejoin = true;
    CHECK(LineSync(ledger, options).flush().uploaded == 4);
    CHECK(server.query(versions) == before);

    running->settle(ledger.units_in_doubt(false).at(0).burn_id);
    options.rejoin = false;
    CHECK(LineSync(ledger, options).flush().uploaded == 1);
    CHECK(same_on_both({}, 4));
}

TEST_CASE_METHOD(Line, "records go up by themselves and a frozen server holds up no unit", "[threads]") {
    run("a");
    options.timeout = 2s;
    Ledger ledger(folder / "a");
    LineSync sync(ledger, options);
    program(ledger);
    while (sync.status().pending > 0) {
        std::this_thread::sleep_for(20ms);
    }
    CHECK(server.query("SELECT count(*) FROM attempts") == "2");

    server.freeze();
    CHECK(program(ledger) == 3);
    const LineStatus status = sync.flush();
    CHECK(status.pending == 1);
    CHECK_THAT(status.problem.value().what(), contains("timeout"));
    server.thaw();
    options.timeout = 60s;
    CHECK(LineSync(ledger, options).flush().pending == 0);
    CHECK(server.query("SELECT count(*) FROM attempts") == "3");
}

TEST_CASE_METHOD(Line, "a station that has serials does not wait for a frozen server", "[threads]") {
    run("a");
    options.impatient = true;
    server.freeze();
    for (const std::int64_t serial : {2, 3}) {
        Ledger ledger(folder / "a");
        LineSync sync(ledger, options);
        CHECK(program(ledger) == serial);
        CHECK_THAT(sync.flush().problem.value().what(), contains("does not answer"));
    }
    server.thaw();
}

TEST_CASE_METHOD(Line, "labels and voidings reach every station and the views agree with the report",
                 "[threads]") {
    Ledger programming(folder / "a");
    Ledger testing(folder / "b");
    const auto sync = [&] {
        for (Ledger* ledger : {&programming, &testing, &programming}) {
            static_cast<void>(LineSync(*ledger, options).flush());
        }
    };
    const auto test = [&](const char* label, const char* id, Outcome outcome, const char* cause = "bad") {
        Attempt attempt = sample_attempt(label, "tester");
        attempt.context.job_name = "test";
        attempt.user_id = text_id(id);
        record(testing, attempt, outcome, cause);
    };
    {
        const LineSync link(programming, options);
        for (const char* label : {"SN009", "", "SN003"}) {
            program(programming, sample_attempt(label));
        }
    }
    sync();
    CHECK(testing.id_of_label("SN009", false) == text_id("L7000001"));
    programming.void_attempt(programming.history("SN009", {}, false).at(0).uid, {{}, "lead", "wrong scan"});
    sync();
    CHECK(testing.id_of_label("SN009", false).empty());

    test("SN001", "L7000001", Outcome::pass);
    test("SN002", "L7000002", Outcome::fail);
    test("", "L7000002", Outcome::pass);
    test("", "L7000003", Outcome::fail);
    for (const char* cause :
         {"wrong-label", "duplicate-id", "id-in-doubt", "already-programmed", "too-many-attempts"}) {
        test("", "L7000001", Outcome::refused, cause);
    }
    record(programming, sample_attempt("SN003"));
    sync();
    CHECK(programming.id_of_label("SN001", false) == text_id("L7000001"));

    const Summary summary = make_report({.line_url = options.url});
    CHECK(std::tuple(summary.yield.units, summary.yield.passed, summary.yield.passed_first, summary.voided) ==
          std::tuple(3, 2, 1, 1));
    CHECK(summary.by_job.at("test").passed == 2);
    CHECK(server.query("SELECT label, first_outcome, last_outcome FROM units ORDER BY label") ==
          "SN001|pass|pass\nSN002|fail|pass\nSN003|fail|fail");
    CHECK(server.query(
              "SELECT job, units, passed, round(first_pass_yield * 100) FROM job_yield ORDER BY job") ==
          "lot 7|2|2|100\ntest|3|2|33");
    CHECK(server.query("SELECT sum(units), sum(passed) FROM station_yield") == "3|2");
    CHECK(server.query("SELECT label, void_reason FROM attempts WHERE voided IS NOT NULL") ==
          "SN009|wrong scan");
}

TEST_CASE_METHOD(Line, "a station's clock that steps back does not make an earlier pass the last result",
                 "[threads]") {
    const auto test_at = [&](const char* ledger_name, std::chrono::hours ago, Outcome outcome) {
        Ledger ledger(folder / ledger_name);
        Attempt attempt = sample_attempt("SN1");
        attempt.started -= ago;
        record(ledger, attempt, outcome);
        static_cast<void>(LineSync(ledger, options).flush());
    };
    const auto standing = [&] {
        return std::to_string(make_report({.line_url = options.url}).yield.passed) + " " +
               server.query("SELECT first_outcome, last_outcome FROM units");
    };
    test_at("a", 2h, Outcome::pass);
    test_at("a", 9h, Outcome::fail);
    CHECK(standing() == "0 pass|fail");
    CHECK(records_of({.line_url = options.url}).back().attempt.outcome() == Outcome::fail);
    // Between ledgers the clocks decide, whichever uploads first.
    test_at("b", 3h, Outcome::pass);
    CHECK(standing() == "0 pass|fail");
    test_at("b", 1h, Outcome::pass);
    CHECK(standing() == "1 pass|pass");
}

}  // namespace epd::test
