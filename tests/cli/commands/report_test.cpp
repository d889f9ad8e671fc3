#include <fstream>

#include "core/text/timestamps.hpp"
#include "tests/cli/rig.hpp"
#include "tests/core/records/samples.hpp"
#include "tests/support/postgres.hpp"

namespace epd::test {
namespace {

/// A station whose default ledger has two good units, a bad one and a simulated one.
struct Office {
    TempDir folder;
    Ledger ledger{folder / "epdflash/ledger.sqlite"};
    std::string line_db;

    Office() {
        program(ledger, sample_attempt("U1"));
        program(ledger, sample_attempt("U2"));
        Attempt bad = sample_attempt("U3");
        bad.started = from_iso8601("2020-05-01T23:00").value();
        bad.steps = {sensed(-2.7)};
        record(ledger, bad, Outcome::fail, "vcom");
        bad.context.simulated = true;
        record(ledger, bad);
    }

    [[nodiscard]] Finished epdflash(Words words) const {
        words.insert(words.begin(), EPDFLASH_PROGRAM);
        return run({.arguments = words,
                    .environment = {{"XDG_STATE_HOME", folder.path()},
                                    {"EPDFLASH_LINE_DB", line_db},
                                    {"LD_LIBRARY_PATH", folder.path()}},
                    .folder = folder.path()});
    }

    [[nodiscard]] Json result(Words words) const {
        words.emplace_back("--json");
        const Finished finished = epdflash(words);
        INFO(finished.err);
        REQUIRE(finished.exit_code == 0);
        return parse_json(finished.out).at("result");
    }
};

}  // namespace

TEST_CASE_METHOD(Office, "report gives the real yield and says what it left out") {
    const Json real = result({"report"});
    CHECK(real.at("units") == 3);
    CHECK(real.at("passed") == 2);
    CHECK(real.at("first_pass_yield") == 2.0 / 3);
    CHECK(real.at("failures").at(0).at("cause") == "vcom");
    const Finished text = epdflash({"report"});
    CHECK_THAT(text.out, contains("66.7%"));
    CHECK_THAT(text.err, contains("simulated attempts left out: 1"));

    const Json simulated = parse_json(epdflash({"report", "--simulated", "--json"}).out);
    CHECK(simulated.at("simulated") == true);
    CHECK(simulated.at("result").at("units") == 1);
}

TEST_CASE_METHOD(Office, "report looks up a unit and filters and exports") {
    CHECK(result({"report", "--id", "L7000002"}).at("records").at(0).at("label") == "U2");
    CHECK_THAT(epdflash({"report", "--label", "U3"}).out, contains("-2.7 (limits -2.5 to -1)"));
    CHECK(result({"report", "--since", "2020-05-01", "--until", "2020-05-01"}).at("units") == 1);
    CHECK(result({"report", "--until", "2020-05-01T23:00"}).at("first_pass_yield").is_null());
    for (const char* option : {"--job", "--work-order", "--station", "--socket", "--operator"}) {
        CHECK(result({"report", option, "other"}).at("units") == 0);
    }

    CHECK(result({"report", "--outcome", "fail", "--csv", "c", "--jsonl", "j", "--html", "h", "--junit", "x"})
              .at("units") == 1);
    CHECK_THAT(slurp(folder / "c"), contains(",fail,U3,,,,-2.7,-2.5,-1,") && !contains("U1"));
    CHECK(parse_json(slurp(folder / "j")).at("steps").at(0).at("measurements").at(0).at("low") == -2.5);
    CHECK_THAT(slurp(folder / "h"), contains("min -2.5 V") && contains("outcome: fail"));
    CHECK_THAT(slurp(folder / "x"), contains(R"(tests="1" failures="1")"));
}

TEST_CASE_METHOD(Office, "report and sync refuse bad input and make no file") {
    for (const auto& words :
         std::vector<Words>{{"report", "--since", "yesterday"},
                            {"report", "--since", "2020-05-02", "--until", "2020-05-01"},
                            {"report", "--outcome", "passed"},
                            {"report", "--csv", "epdflash/ledger.sqlite"},
                            {"report", "--ledger", "new"},
                            {"sync", "--ledger", "new"},
                            {"sync", "--ledger", "new", "--line-db",
                             "postgresql://me:sesame%zz@/line?host=" + folder.path().string()}}) {
        const Finished finished = epdflash(words);
        CHECK(finished.exit_code == 2);
        CHECK_THAT(finished.out + finished.err, !contains("sesame"));
    }
    CHECK_FALSE(std::filesystem::exists(folder / "new"));
    CHECK(result({"report"}).at("units") == 3);
}

TEST_CASE_METHOD(Office, "only the line database needs libpq") {
    std::ofstream(folder / "libpq.so.5") << "no library";
    CHECK(result({"report"}).at("units") == 3);
    const Finished sync = epdflash({"sync", "--line-db", "dbname=line"});
    CHECK(sync.exit_code == 3);
    CHECK_THAT(sync.err, contains("the package is libpq5"));
}

TEST_CASE_METHOD(Office, "sync uploads once and report covers the line") {
    PostgresServer server;
    line_db = server.url();
    Ledger other(folder / "other");
    program(other, sample_attempt("U9", "annex"));
    CHECK(result({"sync"}).at("uploaded") == 4);
    CHECK(result({"sync"}).at("uploaded") == 0);
    CHECK(result({"sync", "--ledger", "other"}).at("uploaded") == 1);
    CHECK(result({"report", "--local"}).at("units") == 3);

    server.query("CREATE ROLE quality LOGIN");
    server.query("GRANT USAGE ON SCHEMA epdflash TO quality");
    server.query("GRANT SELECT ON ALL TABLES IN SCHEMA epdflash TO quality");
    const Json line = result({"report", "--line-db", server.url("postgres", "quality"), "--html", "h"});
    CHECK(line.at("units") == 4);
    CHECK(line.at("stations").at(0) ==
          Json{{"station", "annex"}, {"units", 1}, {"passed", 1}, {"first_pass_yield", 1}});
    CHECK(line.at("duplicate_user_ids").at(0).at("user_id") == "4C373030303030310000");
    CHECK_THAT(slurp(folder / "h"), contains("burned on more than one unit"));

    server.query("DROP SCHEMA epdflash CASCADE");
    CHECK_THAT(epdflash({"sync"}).err, contains("--rejoin"));
    CHECK(result({"sync", "--rejoin"}).at("uploaded") == 4);
    server.stop();
    CHECK(epdflash({"sync"}).exit_code == 3);
    CHECK(epdflash({"report"}).exit_code == 3);
}

}  // namespace epd::test
