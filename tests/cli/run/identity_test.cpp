#include "tests/cli/run/station.hpp"

namespace epd::test {
namespace {

using Kind = Station::Kind;

const std::string read_step = "[[step]]\ndo = 'read-otp'\n";

/// Another job than the station's own, on the module that is in the socket.
Ran validate(Station& station, const Words& options = {}, const std::string& steps = read_step) {
    station.home.write("validate.toml", "format = 1\npanel = 'ssd1680'\n" + steps);
    Words words{"run", "validate.toml", "--yes", "--json"};
    words.insert(words.end(), options.begin(), options.end());
    return station.command(words);
}

Json figures(const Station& station) {
    return station.command({"report", "--simulated", "--json"}).result();
}

Ran void_attempt(Station& station, std::size_t index) {
    return station.command({"report", "--void", station.records().at(index)["attempt"].get<std::string>(),
                            "--why", "wrong scan", "--json"});
}

}  // namespace

TEST_CASE("a unit with nothing to burn says so and require_blank refuses it") {
    Station station(Kind::simulated);
    CHECK(of_units(station.run_job(), "already_programmed") == Words{"false"});
    CHECK(of_units(station.run_job(), "already_programmed") == Words{"true"});
    CHECK_THAT(station.command({"run", "job.toml", "--yes"}).out, contains("already programmed"));
    CHECK(of_units(validate(station), "already_programmed") == Words{"false"});

    station.set_job("require_blank = true\n" + id_step);
    const Ran again = station.run_job({"--unit", "SN001"});
    CHECK(again.exit_code == 5);
    CHECK(cause_of(again) == "already-programmed");
    CHECK(figures(station)["passed"] == 1);
    CHECK(validate(station, {"--unit", "SN002"}).exit_code == 0);
    CHECK(validate(station, {}, "require_blank = true\n" + read_step).exit_code == 2);
}

TEST_CASE("require_blank lets a unit be tried again until it has passed") {
    Station station(Kind::simulated);
    const auto [burn, options] =
        each_row<std::string, Words>({{id_step, {}}, {waveform_step(), {"--unit", "SN001"}}});
    station.set_job("require_blank = true\n" + burn + vci_step);
    station.set_faults({"low-vci"});
    REQUIRE(station.run_job(options).exit_code == 1);
    station.set_faults({""});
    CHECK(station.run_job(options).exit_code == 0);
    CHECK(station.run_job(options).exit_code == 5);
}

TEST_CASE("an ID belongs to one label and a label to one module in every job") {
    Station station(Kind::simulated);
    station.set_job("[[step]]\ndo = 'program-user-id'\ntext = '" +
                    std::string(each_of({"L7{serial}", "{label}"})) + "'\n");
    REQUIRE(station.run_job({"--unit", "SN001"}).exit_code == 0);
    CHECK(cause_of(validate(station, {"--unit", "SN002"}, vci_step)) == "wrong-label");
    CHECK(cause_of(station.command({"program-vcom-otp", "--volts", "-1.5", "--unit", "SN002", "--yes",
                                    "--json"})) == "wrong-label");
    CHECK(validate(station, {"--unit", "SN001"}).exit_code == 0);
    for (const char* other : {"", "FOREIGN"}) {
        station.insert(other);
        CHECK(cause_of(validate(station, {"--unit", "SN001"})) == "duplicate-label");
    }
    CHECK(validate(station, {"--unit", "SN002"}).exit_code == 0);
    station.insert("FOREIGO");
    CHECK(cause_of(validate(station, {"--unit", "SN002"})) == "duplicate-label");
    CHECK(figures(station)["passed"] == 2);
}

TEST_CASE("a unit that was recorded with no label takes the first") {
    Station station(Kind::simulated);
    REQUIRE(station.run_job().exit_code == 0);
    CHECK(validate(station, {"--unit", "SN001"}).exit_code == 0);
    CHECK(cause_of(station.run_job({"--unit", "SN002"})) == "wrong-label");
    CHECK(figures(station)["units"] == 1);
}

TEST_CASE("a label on a module that has less burned than before is on another module") {
    Station station(Kind::simulated);
    station.set_job("[[step]]\ndo = 'program-vcom-otp'\nvolts = -1.5\n");
    REQUIRE(station.run_job({"--unit", "SN001"}).exit_code == 0);
    station.insert();
    CHECK(cause_of(validate(station, {"--unit", "SN001"})) == "duplicate-label");
}

TEST_CASE("a voided scan frees its label and its ID may take another") {
    Station station(Kind::simulated);
    station.set_job("require_blank = true\n" + id_step);
    REQUIRE(station.run_job({"--unit", "SN009"}).exit_code == 0);
    const std::string attempt = station.records().at(0)["attempt"];
    CHECK_THAT(station.run_job({"--unit", "SN001"}).err, contains("report --void " + attempt));
    for (const Words& slip :
         {Words{"--void", attempt}, Words{"--why", "x"}, Words{"--void", "1", "--why", "x"}}) {
        Words words{"report"};
        words.insert(words.end(), slip.begin(), slip.end());
        CHECK(station.command(words).exit_code == 2);
    }
    CHECK(station.command({"report", "--void", attempt.substr(0, 8), "--why", "wrong scan"}).exit_code == 0);
    CHECK(void_attempt(station, 0).exit_code == 2);
    CHECK(station.records().at(0)["voided"]["why"] == "wrong scan");
    CHECK_THAT(station.command({"report", "--simulated", "--label", "SN009"}).out, contains("wrong scan"));
    CHECK(figures(station)["units"] == 0);
    CHECK(figures(station)["voided"] == 1);

    CHECK(of_units(station.run_job({"--unit", "SN001"}), "outcome") == Words{"pass"});
    station.insert();
    CHECK(of_units(station.run_job({"--unit", "SN009"}), "serial") == Words{"2"});
    CHECK(figures(station)["passed"] == 2);
}

TEST_CASE("voiding one of two attempts under a label does not free it") {
    Station station(Kind::simulated);
    REQUIRE(station.run_job({"--unit", "SN009"}).exit_code == 0);
    REQUIRE(validate(station, {"--unit", "SN009"}).exit_code == 0);
    CHECK_THAT(void_attempt(station, 0).err, contains("still names"));
    CHECK(cause_of(validate(station, {"--unit", "SN001"})) == "wrong-label");
    REQUIRE(void_attempt(station, 1).exit_code == 0);
    CHECK(validate(station, {"--unit", "SN001"}).exit_code == 0);
}

TEST_CASE("an ID that was made from a voided label does not pass as another label's") {
    Station station(Kind::simulated);
    station.set_job("[[step]]\ndo = 'program-user-id'\ntext = '{label}'\n");
    REQUIRE(station.run_job({"--unit", "SN009"}).exit_code == 0);
    REQUIRE(void_attempt(station, 0).exit_code == 0);
    CHECK(cause_of(station.run_job({"--unit", "SN001"})) == "wrong-label");
    station.insert();
    CHECK(cause_of(station.run_job({"--unit", "SN009"})) == "duplicate-id");
}

TEST_CASE("what a bad burn left of an ID does not pass under a fresh label") {
    Station station(Kind::simulated);
    REQUIRE(station.run_job({"--unit", "SN001", "--sim-fault", each_of({"weak-bit", "removed-in-burn"})})
                .exit_code != 0);
    CHECK(cause_of(validate(station, {"--unit", "SN002"})) == "id-in-doubt");
    CHECK(figures(station)["units"] == 1);
}

TEST_CASE("a label that alone marks a unit in doubt cannot be voided") {
    Station station(Kind::simulated);
    station.set_job("[[step]]\ndo = 'program-vcom-otp'\nvolts = -1.5\n");
    REQUIRE(station.run_job({"--unit", "SN009", "--sim-fault", "removed-in-burn"}).exit_code != 0);
    CHECK(cause_of(void_attempt(station, 0)) == "unit-in-doubt");
    CHECK(cause_of(validate(station, {"--unit", "SN009"})) == "unit-in-doubt");
    REQUIRE(station.run_job({"--unit", "SN009"}).exit_code == 0);
    CHECK(void_attempt(station, 0).exit_code == 0);
}

TEST_CASE("a scan that would repeat an ID lowers no yield") {
    Station station(Kind::simulated);
    station.set_job("[[step]]\ndo = 'program-user-id'\ntext = '{label:4}'\n");
    const Ran ran = station.command({"run", "job.toml", "--yes", "--unit", "AX001"});
    REQUIRE(ran.exit_code == 0);
    station.insert();
    CHECK_THAT(station.command({"run", "job.toml", "--yes", "--unit", "BX001"}).out,
               contains("already carries") && contains("no units; 1 attempt with no verdict"));
    CHECK(figures(station)["units"] == 1);
}

TEST_CASE("max_attempts refuses a unit that has failed the job so often") {
    Station station(Kind::simulated);
    REQUIRE(station.run_job({"--unit", "SN001"}).exit_code == 0);
    const std::string job = "max_attempts = 2\n" + vci_step;
    CHECK(validate(station, {"--unit", "SN001", "--sim-fault", "empty-socket"}, job).exit_code == 4);
    CHECK(validate(station, {"--unit", "SN001", "--sim-fault", "low-vci"}, job).exit_code == 1);
    CHECK(validate(station, {"--sim-fault", "low-vci"}, job).exit_code == 1);
    CHECK(cause_of(validate(station, {}, job)) == "too-many-attempts");
    CHECK(validate(station, {"--unit", "SN001"}, job).exit_code == 5);
    CHECK(station.run_job().exit_code == 0);

    station.insert();
    CHECK_THAT(validate(station, {}, job).err, contains("max_attempts cannot count"));
}

TEST_CASE("no job passes a unit in doubt until its burn is settled") {
    Station station(Kind::usb);
    const auto [burn, options] =
        each_row<std::string, Words>({{id_step, {}}, {waveform_step(), {"--unit", "SN001"}}});
    station.set_job("require_blank = true\n" + burn);
    station.bench.site().injections = {{bench::Fault::sigkill, bench::at_event("BURN END")}};
    REQUIRE(station.run_job(options).exit_code == 137);
    station.bench.site().injections.clear();
    station.bench.clear_results();

    for (const std::string& steps :
         {read_step, std::string("[[step]]\ndo = 'program-init-otp'\nhex = '01020304'\n")}) {
        const Ran ran = validate(station, options, steps);
        CHECK(ran.exit_code == 5);
        CHECK(cause_of(ran) == "unit-in-doubt");
    }
    CHECK(station.bench.results().count("VPP on") == 0);
    CHECK(station.run_job(options).exit_code == 0);
    CHECK(validate(station, options).exit_code == 0);
}

TEST_CASE("an ID that failed its burn neither validates nor counts against the unit that it reads as") {
    Station station(Kind::simulated);
    station.set_faults({"weak-bit@3"});
    REQUIRE(station.run_job({"--scan"}, "SN001\nSN002\nSN003\n").exit_code == 1);
    REQUIRE(station.id_in() == "L7000002");
    station.set_faults({""});
    CHECK(cause_of(validate(station)) == "id-in-doubt");
    CHECK(cause_of(validate(station, {"--unit", "SN003"})) == "unit-in-doubt");
    CHECK(station.run_job({"--unit", "SN003"}).exit_code == 5);
    CHECK(figures(station)["units"] == 3);
    CHECK(figures(station)["passed"] == 2);
}

TEST_CASE("read-otp holds the ID to a template or a pattern and checks the version") {
    Station station(Kind::simulated);
    const auto passes = [&](const std::string& key, const Words& options = {}) {
        return validate(station, options, read_step + key + "\n").exit_code;
    };
    CHECK(passes("user_id_pattern = '.*'") == 1);
    CHECK(passes("expect_user_id = '{serial}'") == 1);
    station.insert("ZX000401");
    CHECK(passes("expect_user_id = '{label:8}'", {"--unit", "P-ZX000401"}) == 0);
    CHECK(passes("expect_user_id = '{label:8}'", {"--unit", "P-ZX000402"}) == 1);
    CHECK(passes("expect_user_id = '{label:8}'") == 2);
    CHECK(passes("expect_user_id = '{lable}'") == 2);
    CHECK(passes("user_id_pattern = 'ZX[0-9]{6}'\nexpect_version = '00000000'") == 0);
    CHECK(passes("user_id_pattern = 'ZX[0-9]{5}'") == 1);
    CHECK(passes("user_id_pattern = '('") == 2);
    CHECK(cause_of(station.command({"read-otp", "--expect-version", "00000001", "--json"})) ==
          "version-differs");
    CHECK(station.command({"read-otp", "--expect-version", "01"}).exit_code == 2);
    CHECK(station.command({"read-otp", "--expect-user-id", "{label}"}).exit_code == 2);
}

TEST_CASE("the example that validates fails a unit with no ID") {
    Station station(Kind::simulated);
    const auto run_example = [&](const char* name) {
        return station.command({"run", source_dir() / "fixtures/jobs" / name, "--yes", "--json"});
    };
    REQUIRE(run_example("program.toml").exit_code == 0);
    std::filesystem::remove(station.module() / "user-id.bin");
    CHECK(cause_of(run_example("validate.toml")) == "user-id-differs");
}

TEST_CASE("modules with one fixed ID are counted one by one") {
    Station station(Kind::simulated);
    station.set_job("[[step]]\ndo = 'program-user-id'\ntext = 'REV-A'\n");
    const bool programmed_here = each_of({true, false});
    if (programmed_here) {
        REQUIRE(station.run_job({"--unit", "SN001"}).exit_code == 0);
    }
    station.insert("REV-A");
    for (const Words& options : {Words{}, Words{}, Words{"--unit", "SN002"}, Words{"--unit", "SN003"}}) {
        CHECK(validate(station, options).exit_code == 0);
    }
    CHECK(figures(station)["jobs"].back()["units"] == 4);
}

TEST_CASE("a unit has passed only if it last passed every job that it met") {
    Station station(Kind::simulated);
    for (const char* label : {"SN001", "SN002"}) {
        station.insert();
        REQUIRE(station.run_job({"--unit", label}).exit_code == 0);
        REQUIRE(validate(station, {}, vci_step).exit_code == 0);
    }
    station.insert();
    REQUIRE(station.run_job({"--unit", "SN003"}).exit_code == 0);
    REQUIRE(validate(station, {"--sim-fault", "low-vci"}, vci_step).exit_code == 1);
    REQUIRE(station.run_job({"--unit", "SN003"}).exit_code == 0);
    const Json report = figures(station);
    CHECK(report["units"] == 3);
    CHECK(report["passed"] == 2);
    CHECK(report["first_pass_yield"] == 2.0 / 3);
    CHECK(report["jobs"] ==
          Json{{{"job", "lot 7"}, {"units", 3}, {"passed", 3}, {"first_pass_yield", 1.0}},
               {{"job", "validate"}, {"units", 3}, {"passed", 2}, {"first_pass_yield", 2.0 / 3}}});
}

}  // namespace epd::test
