#include "core/records/ledger/sqlite.hpp"
#include "core/records/postgres/line_address.hpp"
#include "core/records/postgres/postgres.hpp"
#include "tests/core/records/postgres/line.hpp"
#include "tests/support/catch.hpp"

namespace epd::test {

using namespace std::chrono_literals;

TEST_CASE_METHOD(Line, "stations and reports work through a pooler and a report makes no schema") {
    options.url = server.start_pooler();
    CHECK(make_report({.line_url = options.url}).yield.units == 0);
    CHECK(server.query("SELECT count(*) FROM pg_namespace WHERE nspname = 'epdflash'") == "0");
    run("a");
    run("b");
    run("a");
    CHECK(server.query("SELECT count(DISTINCT serial) FROM attempts") == "3");
    CHECK(make_report({.line_url = options.url, .html = folder / "page"}).yield.passed == 3);
}

TEST_CASE_METHOD(Line, "a database of schema version 1 is read as it is and upgraded by a station") {
    Postgres(LineAddress(options.url), {60s, 60s})
        .script("SET search_path = epdflash; " +
                slurp(source_dir() / "tests/core/records/postgres/line_v1.sql") +
                "CREATE ROLE quality LOGIN; GRANT USAGE ON SCHEMA epdflash TO quality; "
                "GRANT SELECT ON ALL TABLES IN SCHEMA epdflash TO quality; "
                "CREATE VIEW public.dashboard AS SELECT * FROM epdflash.units");
    const ReportRequest request{.line_url = server.url("postgres", "quality"), .filter = {.simulated = true}};
    for (const char* version : {"1", "3"}) {
        const Summary summary = make_report(request);
        CHECK(records_of(request).size() == 10);
        CHECK(summary.yield.units == 6);
        CHECK(summary.yield.passed_first == 5);
        CHECK(server.query("SELECT version FROM line") == version);
        run("new", 0);
    }
    CHECK(server.query("SELECT count(*), count(DISTINCT label) FROM public.dashboard") == "6|4");
    CHECK(server.query("SELECT has_table_privilege('quality', 'job_yield', 'SELECT')") == "t");
    CHECK(LedgerReader(folder / "new").id_of_label("SN002", true) == text_id("L7000002"));
}

TEST_CASE_METHOD(Line, "a database and a ledger of schema version 2 open whole and go on together",
                 "[threads]") {
    Postgres(LineAddress(options.url), {60s, 60s})
        .script(slurp(source_dir() / "tests/core/records/postgres/line_v2.sql"));
    const auto path = folder / "ledger";
    Sqlite(path, Sqlite::Mode::create)
        .script(slurp(source_dir() / "tests/core/records/ledger/ledger_v2.sql"));
    for (const char* version : {"2", "3"}) {
        for (const ReportRequest& request :
             {ReportRequest{.ledger = path, .filter = {.simulated = true}},
              ReportRequest{.line_url = options.url, .filter = {.simulated = true}}}) {
            const Summary summary = make_report(request);
            CHECK(records_of(request).size() == 5);
            CHECK(std::tuple(summary.yield.units, summary.yield.passed, summary.voided) ==
                  std::tuple(3, 1, 1));
        }
        CHECK(server.query("SELECT version FROM line") == version);
        Ledger ledger(path);
        CHECK_FALSE(LineSync(ledger, options).flush().problem);
    }
    const LedgerReader ledger(path);
    CHECK(ledger.units_in_doubt(true).at(0).label == "SN3");
    CHECK(ledger.id_of_label("LOTA-000004", true) == text_id("000004"));
    CHECK_FALSE(ledger.history("SN1", {}, true).at(1).spoiled);
    CHECK(server.query("SELECT count(*) FROM records JOIN receipts USING (ledger)") == "5");
}

TEST_CASE_METHOD(Line, "a newer schema or a narrow encoding is refused") {
    run("a");
    server.query("UPDATE line SET version = 99");
    CHECK_THAT(error_of([&] { return run("a"); }).what(), contains("version 99"));
    CHECK_THAT(error_of([&] { return make_report({.line_url = options.url}); }).what(),
               contains("version 99"));
    server.query("CREATE DATABASE narrow ENCODING 'LATIN1' TEMPLATE template0");
    options.url = server.url("narrow");
    CHECK_THAT(error_of([&] { return run("b"); }).what(), contains("LATIN1"));
}

TEST_CASE("an address whose password has spilled into its host or port is malformed") {
    for (const char* url : {"postgresql://me:open@sesame@db/line", "postgresql://me:sesame/1@db/line", ""}) {
        CHECK(error_of([&] { return LineAddress(url); }).outcome() == Outcome::invalid);
    }
    CHECK(LineAddress("postgresql://me:a%40b@db/line").censor("no a@b here\nmore") == "no *** here");
}

TEST_CASE_METHOD(Line, "a password works and is never shown or recorded") {
    server.query("CREATE ROLE guarded LOGIN PASSWORD 'sesame'");
    server.query("CREATE DATABASE line OWNER guarded");
    options.url = server.url("line", "guarded:sesame");
    CHECK(run("a") == 1);
    CHECK_THAT(slurp(folder / "a"), !contains("sesame"));

    const std::string host = " host=" + (folder / "none").string();
    for (const std::string& url :
         {server.url("line", "guarded:sesame2"), server.url("sesame", "guarded:sesame"),
          server.url("line", "guarded:sesame%zz"), server.url("line", "guarded:open@sesame"),
          server.url("line", "guarded:sesame/1"), server.url("line", "guarded:1/sesame"),
          server.url("line", "guarded:sesame") + "&x", "password=open sesame" + host,
          "password='sesame" + host}) {
        const Error error = error_of([&] { return make_report({.line_url = url}); });
        CHECK_THAT(error.what() + error.hint(), !contains("sesame"));
    }
}

}  // namespace epd::test
