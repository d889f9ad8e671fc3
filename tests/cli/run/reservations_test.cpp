// An ID or a label is on one module, however many sockets, processes and stations are at work.

#include "tests/cli/run/station.hpp"
#include "tests/support/postgres.hpp"

namespace epd::test {
namespace {

const std::string label_id_step = "[[step]]\ndo = 'program-user-id'\ntext = '{label:6}'\n";

/// Keeps a unit waiting, once it is planned, until the file "go" exists in the station's folder.
const std::string waiting_step =
    "[[step]]\ndo = 'exec'\ntimeout_ms = 600000\n"
    "command = ['sh', '-c', 'touch waiting; until [ -e go ]; do sleep 0.05; done']\n";

/// A run whose unit is planned, and is not burned before `finish`.
class WaitingRun {
public:
    WaitingRun(Station& station, const std::string& steps, const Words& options)
        : station_(station), process_(launch(station, steps, options)) {
        wait_until([&] { return std::filesystem::exists(station.home / "waiting"); });
    }

    Ran finish() {
        station_.home.write("go", "");
        return {process_.wait()};
    }

private:
    static Launch launch(Station& station, const std::string& steps, const Words& options) {
        station.set_job(waiting_step + steps);
        return station.job_launch(options);
    }

    Station& station_;
    Process process_;
};

}  // namespace

TEST_CASE("two labels that make one ID are not both burned in a gang", "[threads]") {
    Station station(Station::Kind::simulated, 2);
    station.set_job(waveform_step() + label_id_step);
    const Ran ran = station.run_job({"--scan"}, "LOTA-000001\nLOTB-000001\n");
    CHECK(sorted(of_units(ran, "outcome")) == Words{"pass", "refused"});
    CHECK(cause_of(ran) == "duplicate-id");
    CHECK(sorted({station.id_in(0), station.id_in(1)}) == Words{"", "000001"});
}

TEST_CASE("two processes on one ledger take neither one label nor one ID") {
    const auto [steps, label, cause] =
        each_row<std::string, std::string, std::string>({{id_step, "LOTA-000001", "duplicate-label"},
                                                         {vci_step, "LOTA-000001", "duplicate-label"},
                                                         {label_id_step, "LOTB-000001", "duplicate-id"}});
    Station first(Station::Kind::simulated);
    Station second(Station::Kind::simulated);
    const Words ledger{"--ledger", first.home / "ledger"};
    WaitingRun waiting(first, steps, ledger + Words{"--unit", "LOTA-000001"});
    second.set_job(steps);
    CHECK(cause_of(second.run_job(ledger + Words{"--unit", label})) == cause);
    CHECK(second.id_in().empty());
    CHECK(waiting.finish().exit_code == 0);
}

TEST_CASE("an ID is released only when it is certain that its burn set no bit") {
    const auto [fault, released] = each_row<std::string, bool>(
        {{"low-vci", true}, {"dead-vpp", true}, {"weak-bit", false}, {"removed-in-burn", false}});
    CAPTURE(fault);
    Station station(Station::Kind::simulated);
    station.set_job(vci_step + label_id_step);
    REQUIRE(station.run_job({"--unit", "LOTA-000001", "--sim-fault", fault}).exit_code != 0);
    if (each_of({false, true})) {
        const std::string attempt = station.records().at(0)["attempt"];
        REQUIRE(station.command({"report", "--void", attempt, "--why", "wrong scan"}).exit_code == 0);
    }
    station.insert();
    CHECK(cause_of(station.run_job({"--unit", "LOTB-000001"})) == (released ? "none" : "duplicate-id"));
    if (released) {
        station.insert();
        CHECK(cause_of(station.run_job({"--unit", "LOTA-000001"})) == "duplicate-id");
    }
}

TEST_CASE("an ID that is a unit's own is not passed on a second module that came with it") {
    Station station(Station::Kind::simulated);
    station.set_job(label_id_step);
    station.insert("000001");
    CHECK(station.run_job({"--unit", "LOTA-000001"}).exit_code == 0);
    CHECK(cause_of(station.run_job({"--unit", "LOTB-000001"})) == "duplicate-id");
}

TEST_CASE("a label stays with the module that was burned under it although that failed later") {
    Station station(Station::Kind::simulated);
    station.set_job(waveform_step() + vci_step);
    REQUIRE(station.run_job({"--unit", "SN1", "--sim-fault", "low-vci"}).exit_code == 1);
    station.insert();
    CHECK(cause_of(station.run_job({"--unit", "SN1"})) == "duplicate-label");
}

TEST_CASE("a single command warns before it burns an ID that another module has") {
    Station station(Station::Kind::simulated);
    const Words burn{"program-user-id", "--text", "L7000001", "--json"};
    REQUIRE(station.command(burn + Words{"--yes", "--sim-fault", "dead-vpp"}).exit_code == 1);
    for (int again = 0; again < 2; ++again) {
        CHECK(station.command(burn + Words{"--yes"}).json()["warnings"].empty());
    }
    station.insert();
    const auto [more, exit_code] = each_row<Words, int>({{{}, 5}, {{"--dry-run"}, 0}, {{"--yes"}, 0}});
    const Ran ran = station.command(burn + more);
    CHECK(ran.exit_code == exit_code);
    CHECK_THAT(ran.json()["warnings"].dump(), contains("already carries") && contains("L7000001"));
}

TEST_CASE("a copy of a ledger warns of its serials until it is accepted") {
    Station station(Station::Kind::simulated);
    const auto warns = [&](const char* ledger, const Words& more = {}) {
        station.insert();
        return station.run_job(Words{"--ledger", ledger} + more).err.find("is a copy") != std::string::npos;
    };
    REQUIRE_FALSE(warns("one/ledger"));
    std::filesystem::copy(station.home / "one", station.home / "two");
    CHECK(warns("two/ledger", {"--dry-run"}));
    CHECK(warns("two/ledger"));
    CHECK(warns("two/ledger"));
    std::filesystem::rename(station.home / "one", station.home / "moved");
    CHECK_FALSE(warns("moved/ledger"));
    CHECK(station.command({"report", "--ledger", "two/ledger", "--accept-copy", "--json"}).result() ==
          Json{{"accepted_copy", true}});
    CHECK_FALSE(warns("two/ledger"));
}

TEST_CASE("stations on a line do not burn one ID whatever their sequences are called", "[threads]") {
    PostgresServer server;
    Station first(Station::Kind::simulated);
    Station second(Station::Kind::simulated);
    const std::string list_step = "[[step]]\ndo = 'program-user-id'\ntext_list = 'ids.txt'\n";
    first.home.write("ids.txt", "K2\nK3\nK4\nK5\n");
    second.home.write("ids.txt", "K1\nK2\nK3\nK4\n");
    const bool lists = each_of({true, false});
    const Words line{"--line-db", server.url()};
    second.set_job(lists ? list_step : "serial_sequence = 'other'\n" + id_step);

    // Each run has heard all that there is to hear before the other station takes its ID.
    Launch scanning = second.job_launch(line + Words{"--scan"});
    scanning.live_input = true;
    Process other(scanning);
    wait_until(
        [&] { return server.query("SELECT count(*) FROM pg_tables WHERE tablename = 'leases'") == "1"; });
    WaitingRun waiting(first, lists ? list_step : id_step, line);
    other.type("SN1\nSN2\n");
    const Ran theirs{other.wait()};
    const Ran ours = waiting.finish();
    REQUIRE(theirs.exit_code == 0);
    REQUIRE(ours.exit_code == 0);
    CHECK(server.query("SELECT count(*), count(DISTINCT user_id) FROM attempts WHERE outcome = 'pass'") ==
          "3|3");
    CHECK(server.query("SELECT count(*) FROM reservations") == "0");
}

TEST_CASE("stations on a line take neither one label nor the ID that it makes at the same time",
          "[threads]") {
    PostgresServer server;
    const auto [steps, label, cause] = each_row<std::string, std::string, std::string>(
        {{id_step, "LOTA-000001", "duplicate-label"}, {label_id_step, "LOTB-000001", "duplicate-id"}});
    Station first(Station::Kind::simulated);
    Station second(Station::Kind::simulated);
    const Words line{"--line-db", server.url()};
    second.set_job(steps);
    WaitingRun waiting(first, steps, line + Words{"--unit", "LOTA-000001", "--station", "north"});
    const Ran during = second.run_job(line + Words{"--unit", label});
    CHECK(cause_of(during) == cause);
    CHECK_THAT(during.err, contains("station north"));
    CHECK(waiting.finish().exit_code == 0);
    CHECK(cause_of(second.run_job(line + Words{"--unit", label})) == cause);
    CHECK(second.id_in().empty());
}

TEST_CASE("a label whose burn is in doubt at one station does not pass on two modules", "[threads]") {
    PostgresServer server;
    Station first(Station::Kind::simulated);
    Station second(Station::Kind::simulated);
    const Words options{"--line-db", server.url(), "--unit", "LOTA-000001"};
    const bool from_label = each_of({true, false});
    first.set_job(from_label ? label_id_step : id_step);
    second.set_job(from_label ? label_id_step : id_step);
    REQUIRE(first.run_job(options + Words{"--sim-fault", "removed-after-burn"}).exit_code == 7);
    CHECK(cause_of(second.run_job(options)) == (from_label ? "duplicate-id" : "none"));
    CHECK(cause_of(first.run_job(options)) == (from_label ? "none" : "duplicate-label"));
}

TEST_CASE("a label does not pass on a second module whose waveform has another VCOM") {
    Station station(Station::Kind::simulated);
    for (const char* volts : {"-1.8", "-1.2"}) {
        station.insert();
        station.set_job(waveform_step() + "vcom = '" + volts + "'\n");
        REQUIRE(station.run_job({"--unit", std::string("SN") + volts}).exit_code == 0);
    }
    if (each_of({true, false})) {
        station.set_job("[[step]]\ndo = 'read-otp'\n");
    }
    CHECK(cause_of(station.run_job({"--unit", "SN-1.8"})) == "duplicate-label");
    CHECK(station.run_job({"--unit", "SN-1.2"}).exit_code == 0);
}

TEST_CASE("a single command warns of a label that is on another module") {
    Station station(Station::Kind::simulated);
    REQUIRE(station.run_job({"--unit", "SN1"}).exit_code == 0);
    station.insert();
    CHECK_THAT(station.command({"program-user-id", "--text", "X", "--unit", "SN1", "--yes"}).err,
               contains("label 'SN1' is a duplicate"));
    station.set_job(vci_step);
    CHECK(cause_of(station.run_job({"--unit", "SN1"})) == "duplicate-label");
}

TEST_CASE("an ID that one station released is free on the line and an outage is warned of", "[threads]") {
    PostgresServer server;
    Station first(Station::Kind::simulated);
    Station second(Station::Kind::simulated);
    const Words line{"--line-db", server.url()};
    first.set_job(label_id_step);
    second.set_job(label_id_step);
    REQUIRE(first.run_job(line + Words{"--unit", "LOTA-000001", "--sim-fault", "dead-vpp"}).exit_code == 1);
    CHECK(second.run_job(line + Words{"--unit", "LOTB-000001"}).exit_code == 0);
    CHECK(cause_of(first.run_job(line + Words{"--unit", "LOTA-000001"})) == "duplicate-id");
    server.stop();
    const Ran alone = first.run_job(line + Words{"--unit", "LOTA-000002"});
    CHECK(alone.exit_code == 0);
    CHECK_THAT(alone.err, contains("checked only against what this station has heard"));
}

}  // namespace epd::test
