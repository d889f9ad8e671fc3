// A pass is of the module that was there, says what it holds, and is on record.

#include <csignal>

#include "tests/cli/run/station.hpp"

namespace epd::test {
namespace {

std::string program_step(const std::string& script) {
    return "[[step]]\ndo = 'exec'\ncommand = ['sh', '-c', '" + script + "']\n";
}

/// Leaves burn 2 in doubt: that of L7000003 under the label SN3, on a module that reads L7000001 as SN1 does.
void leave_remnant(Station& station) {
    REQUIRE(station.run_job({"--unit", "SN1"}).exit_code == 0);
    station.insert();
    station.set_job("first_serial = 3\n" + id_step);
    REQUIRE(station.run_job({"--unit", "SN3", "--sim-fault", "removed-in-burn"}).exit_code == 7);
    station.insert("L7000001");
}

}  // namespace

TEST_CASE("a module that is changed while its unit waits is neither burned nor passed", "[threads]") {
    const Words traits = each_of({Words{}, Words{"load-hidden"}});
    const std::string question = "[[step]]\ndo = 'inspect'\nquestion = 'Whole?'\n";
    const std::string after = each_of({id_step, std::string()});
    const bool changed = each_of({true, false});
    CAPTURE(traits, after, changed);
    Station station(Station::Kind::usb);
    station.bench.site().module.traits = traits;
    station.bench.site().person = {.swaps = changed ? 1 : 0, .event = "10", .empty_ms = 0, .empty_probes = 0};
    station.set_job(waveform_step() + "[[step]]\ndo = 'sleep'\n" + each_of({question, program_step("true")}) +
                    after);

    const Ran ran = station.run_job({}, "pass\n");
    CHECK(cause_of(ran) == (changed ? "module-changed" : "none"));
    CHECK(station.bench.results().count("BURN 36") == (changed || after.empty() ? 0 : 1));
    CHECK(station.records().at(0)["otp_after"]["waveform_sha256"] != "blank");
}

TEST_CASE("a job that only uses the waveform notices that its module was changed for a blank one") {
    Station station(Station::Kind::usb);
    station.bench.site().module.traits = each_of({Words{}, Words{"load-hidden"}});
    station.set_job(waveform_step());
    REQUIRE(station.run_job().exit_code == 0);
    station.set_job("[[step]]\ndo = 'read-lut'\n[[step]]\ndo = 'sleep'\n" + program_step("true"));
    CHECK(station.run_job().exit_code == 0);
    station.bench.site().person = {
        .swaps = 1, .event = "10", .needs_burn = false, .empty_ms = 0, .empty_probes = 0};
    CHECK(cause_of(station.run_job()) == "module-changed");
}

TEST_CASE("a module that is changed while a bench supply is switched leaves the burn in doubt") {
    Station station(Station::Kind::usb);
    station.set_job(waveform_step());
    REQUIRE(station.run_job().exit_code == 0);
    std::string jig = slurp(station.home / "jig.toml");
    const std::size_t vpp_pin = jig.find("\nvpp = \"!A");
    jig.erase(vpp_pin, jig.find('\n', vpp_pin + 1) - vpp_pin);
    jig.replace(jig.find("switched"), 8, "command");
    const std::string file = station.bench.files(0).vpp.string();
    station.home.write("jig.toml", jig + "[vpp_command]\non = ['sh', '-c', 'echo on > " + file +
                                       "']\noff = ['sh', '-c', 'echo off > " + file + "']\n");
    station.bench.site().vpp_from_file = true;
    station.bench.site().person = {.swaps = 1, .event = "BURN END", .empty_ms = 0, .empty_probes = 0};
    station.set_job("[[step]]\ndo = 'program-user-id'\ntext = '{label:6}'\n");

    const Ran ran = station.run_job({"--unit", "LOTA-000001"});
    CHECK(ran.exit_code == 7);
    CHECK_THAT(ran.err, contains("the module was changed"));
    station.bench.site().person = {};
    CHECK(cause_of(station.run_job({"--unit", "LOTB-000001"})) == "duplicate-id");
}

TEST_CASE("a cursor key in a list of labels is not burned") {
    Station station(Station::Kind::simulated);
    station.set_job("[[step]]\ndo = 'program-user-id'\ntext = '{label}'\n");
    CHECK(cause_of(station.run_job({"--scan"}, "\x1B[ASN4\n")) == "bad-label");
}

TEST_CASE("a VCOM that was sensed before a wait is sensed again after it") {
    Station station(Station::Kind::usb);
    station.set_job("[[step]]\ndo = 'vcom-sense'\nseconds = 1\n" + program_step("true") + waveform_step() +
                    "vcom = 'sensed'\nseconds = 1\n");
    REQUIRE(station.run_job().exit_code == 0);
    CHECK(station.bench.results().count("28") == 2);
}

TEST_CASE("after a mistaken dismissal no verdict shows an ID that was not read") {
    Station station(Station::Kind::simulated);
    leave_remnant(station);
    REQUIRE(station.command({"report", "--dismiss", "2"}).exit_code == 0);
    station.set_job(each_of({std::string("[[step]]\ndo = 'read-otp'\n"), id_step}));
    const Ran ran = station.run_job({"--unit", "SN3"});
    CHECK(cause_of(ran) == "duplicate-id");
    CHECK(of_units(ran, "user_id") == Words{"4C373030303030310000"});
    CHECK(station.records().back()["user_id_text"] == "L7000001");

    station.insert("L7");
    station.set_job(vci_step);
    CHECK_THAT(station.command({"run", "job.toml", "--unit", "SN3"}).out,
               contains("PASS (simulated)  SN3  ID L7\n"));
}

TEST_CASE("a failed burn of an ID reports what was read back") {
    Station station(Station::Kind::simulated);
    const auto [fault, id] =
        each_row<std::string, Json>({{"dead-vpp", "00000000000000000000"}, {"removed-in-burn", nullptr}});
    CHECK(station.command({"program-user-id", "--text", "L7", "--yes", "--json", "--sim-fault", fault})
              .result()["user_id"] == id);
}

TEST_CASE("a dismissal names its unit and holds it to the filters") {
    Station station(Station::Kind::simulated);
    leave_remnant(station);
    for (const Words& filter : {Words{"--label", "SN1"}, Words{"--id", "L7000002"}, Words{"--job", "other"},
                                Words{"--socket", "B"}, Words{"--until", "2020-01-01"}}) {
        const Ran ran = station.command(Words{"report", "--dismiss", "2"} + filter);
        CHECK(ran.exit_code == 2);
        CHECK_THAT(ran.err, contains("does not match"));
    }
    const std::string attempt = station.records().at(0)["attempt"];
    CHECK(station.command({"report", "--void", attempt, "--why", "slip", "--label", "SN3"}).exit_code == 2);
    const Ran ran =
        station.command({"report", "--dismiss", "2", "--label", "SN3", "--id", "L7000003", "--simulated"});
    CHECK(ran.exit_code == 0);
    CHECK_THAT(ran.out, contains("SN3") && contains("L7000003") && contains("lot 7"));
}

TEST_CASE("a defect that has the name of a cause is only a defect", "[threads]") {
    Station station(Station::Kind::simulated);
    const std::string defect =
        each_of({"stray-burn", "ledger", "vpp-left-on", "adapter-link", "wrong-label"});
    station.set_job("[[step]]\ndo = 'inspect'\nquestion = 'Whole?'\ndefects = ['" + defect + "']\n");
    CHECK(cause_of(station.run_job({"--unit", "SN1"}, defect + "\n")) == defect);
    CHECK(station.run_job({"--unit", "SN1"}, "pass\n").exit_code == 0);
    CHECK(of_units(station.run_job({"--units", "2"}, defect + "\npass\n"), "outcome") ==
          Words{"fail", "pass"});
}

TEST_CASE("a run whose ledger is deleted stops before its next burn or pass") {
    Station station(Station::Kind::simulated);
    const std::string removal =
        each_of({"rm -r books", "rm books/ledger", "rm books/ledger-wal", "mv books gone",
                 ": > books/ledger-wal", ": > books/ledger", "cp books/ledger new; mv new books/ledger"});
    station.set_job(program_step(removal) + each_of({id_step, vci_step}));
    const Ran ran = station.run_job({"--ledger", "books/ledger", "--units", "2"});
    CHECK(ran.exit_code == 3);
    CHECK(cause_of(ran) == "ledger");
    CHECK(of_units(ran, "outcome") == Words{"station-error"});
    CHECK(station.id_in().empty());
}

TEST_CASE("a record says so until its after_unit has been seen to end") {
    Station station(Station::Kind::simulated);
    const bool is_killed = each_of({true, false});
    station.set_job(std::string("after_unit = ['sh', '-c', '") + (is_killed ? "kill -9 $PPID" : "true") +
                    "']\n" + vci_step);
    REQUIRE(station.run_job().exit_code == (is_killed ? 128 + SIGKILL : 0));
    const Json record = station.records().at(0);
    CHECK(record["outcome"] == "pass");
    CHECK_THAT(record["after_unit_error"].dump(), contains(is_killed ? "has not been seen to end" : "null"));
}

}  // namespace epd::test
