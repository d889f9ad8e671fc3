// What a job makes of a scan, and of the date, before either goes into an ID.

#include "tests/cli/run/station.hpp"

namespace epd::test {
namespace {

std::string id_made_of(const std::string& text) {
    return "[[step]]\ndo = 'program-user-id'\ntext = '" + text + "'\n";
}

}  // namespace

TEST_CASE("a symbology prefix is not part of the label") {
    const auto [rule, scan] = each_row<std::string, std::string>({
        {"", "]C1M4X07\n"},
        {"", "\002]d2\035M4X07\003\r"},
        {"", "]Q1@A\n]Q1M4X07\n"},
        {"label_pattern = 'M4X[0-9]+'", "]C0M4X07\n"},
        {R"(label_pattern = '\]C0M4X[0-9]+')", "]C0M4X07\n"},
        {"label_extract = '([A-Z0-9]+)'", "]C1M4X07\n"},
        {"label_extract = '^(M.*)'", "]C1M4X07\n"},
        {"label_extract = '^.{3}(.*)'", "]C1M4X07\n"},
    });
    CAPTURE(rule, scan);
    Station station(Station::Kind::simulated);
    station.set_job(rule + "\n" + id_made_of("{label}"));
    CHECK(of_units(station.run_job({"--scan"}, scan), "label") == Words{"M4X07"});
    CHECK(station.id_in() == "M4X07");
    CHECK(station.run_job({"--unit", "]C1M4X07"}).exit_code ==
          (rule.find("C0") == std::string::npos ? 0 : 2));
}

TEST_CASE("a label with a NUL is refused and reaches a program whole") {
    Station station(Station::Kind::simulated);
    station.set_job(R"(after_unit = ['sh', '-c', 'printf %s "$0" > told', '{label}'])"
                    "\n" +
                    id_step);
    const Ran ran = station.run_job({"--scan"}, std::string("SN1\0X\n", 6));
    CHECK(ran.exit_code == 5);
    CHECK(cause_of(ran) == "bad-label");
    CHECK(station.id_in().empty());
    CHECK(slurp(station.home / "told") == R"(SN1\x00X)");
}

TEST_CASE("a label that takes a pattern too long is refused and the run goes on") {
    const std::string key = each_of({"label_pattern", "label_extract"});
    Station station(Station::Kind::simulated);
    station.set_job(key + " = '^((?:[A-Z0-9]+-?)+)$'\n" + id_step);
    const Ran ran = station.run_job({"--scan"}, std::string(40, 'A') + "!\n" + std::string(41, 'A') + "\n");
    CHECK(of_units(ran, "outcome") == Words{"refused", "pass"});
    CHECK(cause_of(ran) == "bad-label");
    CHECK_THAT(ran.out, contains("takes too many steps"));
}

TEST_CASE("a job with local_date refuses a time zone that the system does not know") {
    const auto [zone, is_known] = each_row<std::string, bool>({
        {"Far/East", true},
        {":Far/East", true},
        {"", true},
        {"UTC", true},
        {"CST-8", true},
        {"<+0545>-5:45", true},
        {"CET-1CEST,M3.5.0,M10.5.0/3", true},
        {"Far/Eats", false},
        {"Far", false},
        {"zone.tab", false},
        {"CST", false},
        {"+8", false},
        {"CST-88", false},
        {"CET-1CEST,M3", false},
    });
    CAPTURE(zone);
    Station station(Station::Kind::simulated);
    station.home.write("zones/Far/East", "TZif");
    station.home.write("zones/zone.tab", "# not a zone");
    Launch launch = station.job_launch();
    launch.environment["TZ"] = zone;
    launch.environment["TZDIR"] = station.home / "zones";

    station.set_job(id_made_of("{local_date}{serial}"));
    const Finished local = run(launch);
    CHECK(local.exit_code == (is_known ? 0 : 2));
    CHECK(station.id_in().empty() == !is_known);
    if (!is_known) {
        CHECK_THAT(local.err, contains("time zone '" + zone + "'"));
        station.set_job(id_made_of("{date}{serial}"));
        CHECK(run(launch).exit_code == 0);
    }
}

}  // namespace epd::test
