#include "core/records/ledger/sqlite.hpp"
#include "core/system/calendar.hpp"
#include "core/text/timestamps.hpp"
#include "tests/cli/run/station.hpp"

namespace epd::test {
namespace {

const std::string dated_id_step = "[[step]]\ndo = 'program-user-id'\ntext = '{date}{serial:4}'\n";

Ran next_unit(Station& station, const std::string& ledger = "ledger") {
    station.insert();
    return station.run_job({"--ledger", ledger});
}

}  // namespace

TEST_CASE("the first serial of a ledger comes with one warning that names it") {
    Station station(Station::Kind::simulated);
    const Json warnings = station.run_job({"--ledger", "ledger", "--units", "3"}).json().at("warnings");
    REQUIRE(warnings.size() == 1);
    CHECK_THAT(warnings[0], contains((station.home / "ledger").string()) && contains("starts at 1"));
    CHECK(next_unit(station).json().at("warnings").empty());
    CHECK_THAT(next_unit(station, "legder").err, contains("legder has given out no"));
}

TEST_CASE("a ledger that was restored or deleted goes on above the serials that it lost") {
    namespace fs = std::filesystem;
    Station station(Station::Kind::simulated);
    next_unit(station);
    fs::copy_file(station.home / "ledger", station.home / "backup");
    next_unit(station);
    next_unit(station);
    if (each_of({true, false})) {
        fs::rename(station.home / "backup", station.home / "ledger");
    } else {
        fs::remove(station.home / "ledger");
    }
    SECTION("with serials left") {
        station.set_job("last_serial = 9\n" + id_step);
        const Ran ran = next_unit(station);
        CHECK(of_units(ran, "serial") == Words{"4"});
        CHECK_THAT(ran.err, contains("no record of serial 3"));
        const Ran next = next_unit(station);
        CHECK(of_units(next, "serial") == Words{"5"});
        CHECK(next.json().at("warnings").empty());
    }
    SECTION("with none left") {
        station.set_job("last_serial = 2\n" + id_step);
        CHECK(cause_of(next_unit(station)) == "serials-used-up");
    }
    SECTION("with a damaged list") {
        station.home.write("ledger-serials", "3\n");
        CHECK(cause_of(next_unit(station)) == "ledger");
        CHECK(station.id_in().empty());
    }
}

TEST_CASE("no date is burned while the clock is well before the last record") {
    Station station(Station::Kind::simulated);
    const auto last_record_in = [&](std::chrono::hours ahead) {
        Sqlite(station.home / "ledger", Sqlite::Mode::existing)
            .run("UPDATE attempts SET started = $1", {to_iso8601(std::chrono::system_clock::now() + ahead)});
    };
    next_unit(station);
    last_record_in(std::chrono::hours(1));
    station.set_job(dated_id_step);
    CHECK(next_unit(station).exit_code == 0);

    last_record_in(std::chrono::hours(48));
    const Ran ran = next_unit(station);
    CHECK(ran.exit_code == 3);
    CHECK(cause_of(ran) == "clock");
    CHECK(station.id_in().empty());

    station.set_job(vci_step);
    CHECK(next_unit(station).exit_code == 0);
    station.set_job(dated_id_step);
    CHECK(next_unit(station).exit_code == 0);
}

TEST_CASE("local_date is in the station's time zone") {
    Station station(Station::Kind::simulated);
    station.set_job("[[step]]\ndo = 'program-user-id'\ntext = '{date:%d%H}{local_date:%d%H}'\n");
    Launch launch = station.job_launch();
    launch.environment["TZ"] = "EAST-13";
    REQUIRE(run(launch).exit_code == 0);
    const UtcTime started = from_iso8601(station.records().at(0).at("started").get<std::string>()).value();
    CHECK(station.id_in() == format_time("%d%H", started, Zone::utc) +
                                 format_time("%d%H", started + std::chrono::hours(13), Zone::utc));
}

}  // namespace epd::test
