#include <deque>
#include <set>

#include <fmt/format.h>

#include "tests/cli/run/station.hpp"
#include "tests/support/postgres.hpp"

namespace epd::test {

TEST_CASE("eight stations make 2000 units across a restart of the line database", "[threads]") {
    constexpr std::size_t station_count = 8;
    constexpr int units_each = 250;
    PostgresServer server;
    std::deque<Station> stations;
    const auto launch = [&](std::size_t i, int units) {
        // The first station's small lease runs out while the server is down.
        return program(stations[i].home, {"run", "job.toml", "--yes", "--json", "--fixture", "sim", "--units",
                                          std::to_string(units), "--line-db", server.url(), "--station",
                                          fmt::format("station-{}", i), "--lease", i == 0 ? "20" : "100"});
    };
    std::deque<Process> processes;
    for (std::size_t i = 0; i < station_count; ++i) {
        REQUIRE(stations.emplace_back(Station::Kind::simulated)
                    .command({"sync", "--line-db", server.url()})
                    .exit_code == 0);
    }
    for (std::size_t i = 0; i < station_count; ++i) {
        processes.emplace_back(launch(i, units_each));
    }
    const auto uploaded = [&] { return std::stoi(server.query("SELECT count(*) FROM epdflash.attempts")); };
    wait_until([&] { return uploaded() >= 500; });
    server.stop();
    const Ran first{processes.front().wait()};
    server.start();
    CHECK(uploaded() < 2000);

    Words attempts;
    std::set<std::string> serials;
    for (std::size_t i = 0; i < station_count; ++i) {
        CAPTURE(i);
        const Ran ran = i == 0 ? first : Ran{processes[i].wait()};
        if (const int left = units_each - ran.result().value("passed", 0); left > 0) {
            CHECK(cause_of(ran) == "no-lease");
            CHECK(run(launch(i, left)).exit_code == 0);
        }
        CHECK(stations[i].command({"sync", "--line-db", server.url()}).exit_code == 0);
        CHECK(stations[i].command({"sync", "--line-db", server.url(), "--json"}).result()["uploaded"] == 0);
        for (const Json& record : stations[i].records()) {
            attempts.push_back(record["attempt"]);
            if (record["outcome"] == "pass") {
                serials.insert(record["serial"].dump());
            }
        }
    }
    CHECK(serials.size() == 2000);
    CHECK(server.query("SELECT count(serial), count(DISTINCT serial), count(DISTINCT user_id) "
                       "FROM epdflash.attempts WHERE outcome = 'pass'") == "2000|2000|2000");
    const bool each_once = server.query("SELECT attempt FROM epdflash.attempts ORDER BY attempt") ==
                           fmt::format("{}", fmt::join(sorted(attempts), "\n"));
    CHECK(each_once);

    const Json report =
        stations[0].command({"report", "--line-db", server.url(), "--simulated", "--json"}).result();
    CHECK(report["passed"] == 2000);
    CHECK(column(report["stations"], "passed") == Words(station_count, "250"));
    CHECK(report["duplicate_user_ids"].empty());
}

TEST_CASE("a gang uses up its lease while the line database is down and then burns nothing", "[gang]") {
    PostgresServer server;
    Station station(Station::Kind::usb, 2);
    const auto run_blanks = [&](const Words& options) {
        station.insert("", 0);
        station.insert("", 1);
        return station.run_job(options);
    };
    const Words on_line{"--line-db", server.url(), "--lease", "5"};
    CHECK(sorted(of_units(run_blanks(on_line), "serial")) == Words{"1", "2"});

    server.stop();
    const Ran offline = run_blanks(on_line);
    CHECK(sorted(of_units(offline, "serial")) == Words{"3", "4"});
    CHECK(offline.result()["pending_uploads"] == 2);
    CHECK(sorted(of_units(run_blanks(on_line), "outcome")) == Words{"pass", "station-error"});
    station.set_job(waveform_step() + id_step);
    for (const Words& options : {on_line, Words{}}) {
        const Ran refused = run_blanks(options);
        CHECK(refused.exit_code == 3);
        CHECK(cause_of(refused) == "no-lease");
        CHECK(station.bench.results(0).count("VPP on") + station.bench.results(1).count("VPP on") == 0);
    }

    server.start();
    station.set_job(id_step);
    CHECK(sorted(of_units(run_blanks(on_line), "serial")) == Words{"6", "7"});
    CHECK(station.command({"report", "--line-db", server.url(), "--json"}).result()["passed"] == 7);
}

}  // namespace epd::test
