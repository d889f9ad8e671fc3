#include "tests/cli/run/station.hpp"

namespace epd::test {
namespace {

const std::string id_from_label = "[[step]]\ndo = 'program-user-id'\ntext = '{label}'\n";
const std::string serial_field = "label_extract = '\\x1DS([A-Z0-9]+)'\n";

/// ISO/IEC 15434 format 06, with a part number and a serial.
std::string code_2d(const std::string& serial) {
    return "[)>\03606\035P555\035S" + serial + "\036\004";
}

}  // namespace

TEST_CASE("a scanner's framing is not part of the label") {
    const std::string scan =
        each_of({"\002SN1\003\r", "SN1\035\r\n", "\002SN1\r\003", "\xEF\xBB\xBF\002 SN1\n"});
    Station station(Station::Kind::simulated);
    station.set_job(id_from_label);
    CHECK(of_units(station.run_job({"--scan"}, scan), "label") == Words{"SN1"});
    CHECK(station.id_in() == "SN1");
}

TEST_CASE("a control or non-ASCII character refuses only a label that goes into an ID") {
    const std::string label = each_of({"SN\0351", "SN\xEF\xBC\x91", "SN\xC2\xA0"});
    Station station(Station::Kind::simulated);
    station.set_job(id_from_label);
    const Ran ran = station.run_job({"--scan"}, label + "\n");
    CHECK(ran.exit_code == 5);
    CHECK(cause_of(ran) == "bad-label");
    CHECK(station.run_job({"--unit", label}).exit_code == 2);
    CHECK(station.id_in().empty());

    station.set_job(id_step);
    CHECK(station.run_job({"--scan"}, label + "\n").exit_code == 0);
}

TEST_CASE("label_extract finds the label in a 2D code") {
    Station station(Station::Kind::simulated);
    station.set_job(serial_field + "label_pattern = 'ZX[0-9]{6}'\n" + id_from_label);
    const Ran ran = station.run_job({"--scan"}, code_2d("ZX000401") + "\r\nP555\n" + code_2d("Q1") +
                                                    "\nlot\t7" + code_2d("ZX000402") + "\r");
    CHECK(of_units(ran, "label") == Words{"ZX000401", "P555", "Q1", "ZX000402"});
    CHECK(of_units(ran, "outcome") == Words{"pass", "refused", "refused", "pass"});
    CHECK(station.id_in() == "ZX000402");
}

TEST_CASE("label_extract may name the framing or be anchored within it") {
    const std::string expression = each_of({R"(\x02(\w+)\x03)", R"(^(SN\d)$)"});
    Station station(Station::Kind::simulated);
    station.set_job("label_extract = '" + expression + "'\n" + id_step);
    CHECK(of_units(station.run_job({"--scan"}, "\002SN1\003\r"), "label") == Words{"SN1"});
    CHECK(cause_of(station.run_job({"--scan"}, std::string(4000, 'x') + "\r")) == "bad-label");
}

TEST_CASE("an EOT or an ETX within a scan does not end a run on a terminal") {
    Station station(Station::Kind::simulated);
    station.set_job(serial_field + id_from_label);
    Launch launch = station.launch({});
    launch.environment.merge(
        std::map<std::string, std::string>{{"PROGRAM", launch.arguments.front()},
                                           {"SHELL", "/bin/sh"},
                                           {"TERM", "xterm"},
                                           {"SCANS", code_2d("A1") + "\r\x02" + code_2d("A2") + "\x03\r"}});
    // Until the prompt is there, the terminal would take the EOT for itself.
    launch.arguments = {"sh", "-c",
                        R"({ until grep -qs 'Label for' shown; do sleep 0.02; done; printf %s "$SCANS"; } | )"
                        R"(script -qefc '"$PROGRAM" run job.toml --yes --scan --units 2' shown)"};
    CHECK(run(launch).exit_code == 0);
    CHECK(column(station.records(), "label") == Words{"A1", "A2"});
}

TEST_CASE("a job's demands are checked before an adapter is touched") {
    const auto [key, message] = each_row<std::string, std::string>({
        {"label_extract = 'S[0-9]+'", "has no group"},
        {"label_extract = '(S'", "is malformed"},
        {"require_label = true", "--scan or --unit"},
        {"require_line_db = true", "--line-db"},
    });
    Station station(Station::Kind::usb);
    station.set_job(key + "\n" + id_step);
    const Ran ran = station.run_job();
    CHECK(ran.exit_code == 2);
    CHECK_THAT(ran.err, contains(message));
    CHECK(station.bench.results().counters.transfers() == 0);
}

TEST_CASE("a job that requires labels runs with one") {
    Station station(Station::Kind::simulated);
    station.set_job("require_label = true\nrequire_line_db = false\n" + id_step);
    CHECK(station.run_job({"--unit", "SN1"}).exit_code == 0);
    CHECK(station.run_job({"--scan"}, "SN1\n").exit_code == 0);
}

}  // namespace epd::test
