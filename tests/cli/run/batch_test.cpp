#include <fstream>

#include "tests/cli/modules/terminal.hpp"
#include "tests/cli/run/station.hpp"

namespace epd::test {
namespace {

using bench::at_event;
using bench::Fault;
using Kind = Station::Kind;

const std::string label_rule = "label_pattern = 'SN[0-9]{3}'\n";

}  // namespace

TEST_CASE("labels are read as any scanner ends them") {
    const std::string end = each_of({"\r", "\n", "\r\n", "\t"});
    Station station(Kind::simulated);
    const Ran ran = station.run_job({"--scan"}, "SN001" + end + "SN002" + end + "SN 3" + end);
    CHECK(ran.exit_code == 0);
    CHECK(of_units(ran, "label") == Words{"SN001", "SN002", "SN 3"});
    CHECK(column(station.records(), "label") == Words{"SN001", "SN002", "SN 3"});
    CHECK(station.id_in() == "L7000003");
}

TEST_CASE("a label that is malformed or a duplicate refuses its unit and uses no serial") {
    Station station(Kind::simulated);
    station.set_job(label_rule + id_step);
    const Ran ran = station.run_job({"--scan"}, "SN001\nSN0011\nSN001\nSN002\n");
    CHECK(ran.exit_code == 5);
    CHECK(of_units(ran, "outcome") == Words{"pass", "refused", "refused", "pass"});
    CHECK(of_units(ran, "serial") == Words{"1", "null", "null", "2"});
    CHECK(ran.result()["units"][1]["error"]["cause"] == "bad-label");
    CHECK(ran.result()["units"][2]["error"]["cause"] == "duplicate-label");

    // In a later run, the finished unit passes again and a second one with its label does not.
    CHECK(station.run_job({"--scan"}, "SN002\n").exit_code == 0);
    CHECK(cause_of(station.run_job({"--scan"}, "SN009\n")) == "wrong-label");
    station.insert();
    CHECK(cause_of(station.run_job({"--scan"}, "SN002\n")) == "duplicate-label");
    CHECK(station.id_in().empty());
}

TEST_CASE("a label whose unit failed may be scanned again") {
    Station station(Kind::simulated);
    station.set_job(vci_step + id_step);
    station.set_faults({"low-vci@1"});
    CHECK(of_units(station.run_job({"--scan"}, "SN001\nSN001\n"), "outcome") == Words{"fail", "pass"});
}

TEST_CASE("a run whose labels end early does not pass") {
    Station station(Kind::simulated);
    CHECK(station.run_job({"--scan"}, "").exit_code == 130);
    CHECK(station.run_job({"--scan", "--units", "2"}, "SN001\n").exit_code == 130);
}

TEST_CASE("a gang takes its labels socket by socket", "[gang]") {
    Station station(Kind::simulated, 3);
    station.set_job("[[step]]\ndo = 'program-user-id'\ntext = '{label}'\n");
    const Ran ran = station.run_job({"--scan"}, "a\nb\nc\nd\n");
    CHECK(of_units(ran, "socket") == Words{"A", "B", "C", "A"});
    CHECK(Words{station.id_in(0), station.id_in(1), station.id_in(2)} == Words{"d", "b", "c"});
}

TEST_CASE("a batch waits for the operator to change each module") {
    Station station(Kind::usb);
    station.bench.site().person = {.swaps = 2, .remove_after_ms = 400, .empty_probes = 3};
    const Ran ran = station.run_job({"--units", "3"});
    CHECK(ran.exit_code == 0);
    CHECK(of_units(ran, "serial") == Words{"1", "2", "3"});
    CHECK_THAT(ran.err, contains("socket A: remove the module\nsocket A: insert a module\n"));
    const bench::Results results = station.bench.results();
    CHECK(results.count("MODULE in") == 2);
    CHECK(results.count("BURN END") == 3);
    CHECK(results.violations == Words{});
    CHECK_FALSE(results.vci);
    CHECK(station.id_in() == "L7000003");
}

TEST_CASE("the verdict of one module does not stay on the screen for the next", "[threads]") {
    Station station(Kind::usb);
    station.bench.site().person = {.swaps = 1, .remove_after_ms = 400, .empty_probes = 3};
    const Finished finished = station.run_on_terminal("--yes --units 2", "1");
    CHECK(finished.exit_code == 0);
    CHECK_THAT(finished.out, contains("PASS      remove the module  ID L7000001"));
    CHECK_THAT(finished.out, !contains("PASS      insert a module"));
}

TEST_CASE("a supply that was left on goes off before a socket is probed", "[threads]") {
    Station station(Kind::usb);
    station.bench.site().vpp_from_file = true;
    const std::string vpp = station.bench.files().vpp;
    const auto command = [&](const std::string& state) {
        return state + " = ['sh', '-c', 'echo " + state + " > \"$0\"', '" + vpp + "']\n";
    };
    station.home.write(
        "jig.toml",
        "format = 1\nadapter = 'ftdi'\nbus = 'spi4'\n[pins]\ncs = 'AD3'\ndc = 'AD4'\nbusy = 'AD5'\n"
        "reset = 'AD6'\nvci = '!AC1'\n[vpp_command]\n" +
            command("on") + command("off"));
    std::ofstream(vpp) << "on";
    CHECK(station.run_job({"--units", "1"}).exit_code == 0);
    const Words events = station.bench.results().events;
    CHECK(std::ranges::find(events, "VCI on") < std::ranges::find(events, "VPP on"));
    CHECK(station.bench.results().violations == Words{});
}

TEST_CASE("the yield of a run counts a label once and only verdicts") {
    Station station(Kind::simulated);
    station.set_job(vci_step);
    station.set_faults({"low-vci@1"});
    Launch launch = station.launch({"run", "job.toml", "--yes", "--scan"});
    launch.input = "SN1\nSN1\nSN1\n";
    CHECK_THAT(run(launch).out, contains("\n1 unit, 1 passed, yield 100.0%; 1 attempt with no verdict\n"));
}

TEST_CASE("a pipe gets plain lines that say what is simulated") {
    Station station(Kind::simulated);
    station.set_job(vci_step + id_step);
    station.set_faults({"low-vci@2"});
    const Ran ran = station.command({"run", "job.toml", "--yes", "--units", "2"});
    CHECK_THAT(ran.out, contains("\nunit 1   socket A  PASS (simulated)  ID L7000001\n"
                                 "unit 2   socket A  FAIL (simulated)  detect-vci: "));
    CHECK_THAT(ran.out, contains("\n2 units, 1 passed, yield 50.0%\nFAIL (simulated)\n"));
    CHECK((ran.out + ran.err).find_first_of("\033\r") == std::string::npos);
}

TEST_CASE("a terminal shows a gang in colour unless NO_COLOR is set", "[gang]") {
    Station station(Kind::simulated, 2);
    station.set_job(vci_step);
    station.set_faults({"", "low-vci"});
    const Finished coloured = station.run_on_terminal("", "");
    CHECK(coloured.exit_code == 1);
    CHECK_THAT(coloured.out, contains("A  \033[1;30;102m    PASS    \033[0m"));
    CHECK_THAT(coloured.out, contains("B  \033[1;97;101m ## FAIL ## \033[0m"));

    const Finished plain = station.run_on_terminal("", "1");
    CHECK_THAT(plain.out, contains("B   ## FAIL ## "));
    CHECK_THAT(plain.out, contains("2 units, 1 passed, yield 50.0% (simulated)"));
    CHECK_THAT(plain.out, !contains("\033[0m"));
}

TEST_CASE("on a terminal a run is confirmed once and a bad label is scanned again", "[threads]") {
    Station station(Kind::simulated);
    station.set_job(label_rule + id_step);
    const auto answered_with = [&](const std::string& keys) {
        AtTerminal terminal(station.launch({"run", "job.toml", "--scan", "--units", "2"}));
        terminal.await("[y/N]");
        terminal.type(keys);
        return terminal.finish();
    };
    CHECK(answered_with("n\n").exit_code == 5);
    const Ran finished = answered_with("y\nSN001\rSN001\roops\rSN002\r");
    CHECK(finished.exit_code == 0);
    CHECK_THAT(finished.err, contains("is a duplicate") && contains("does not match"));
    CHECK(column(station.records(), "label") == Words{"SN001", "SN002"});
}

TEST_CASE("failures in a row stop a run") {
    Station station(Kind::simulated);
    station.set_faults({"low-vci"});
    station.set_job(vci_step);
    const Ran ran = station.run_job({"--units", "9"});
    CHECK(ran.exit_code == 1);
    CHECK(cause_of(ran) == "failures-in-a-row");
    CHECK(of_units(ran, "outcome").size() == 3);

    station.set_job("stop_after_failures = 2\n" + vci_step);
    CHECK(of_units(station.run_job({"--units", "9"}), "outcome").size() == 2);
    CHECK(of_units(station.run_job({"--units", "9", "--stop-after", "0"}), "outcome").size() == 9);

    // A pass starts the count again.
    station.set_faults({"low-vci@1', 'low-vci@3', 'low-vci@5"});
    CHECK(of_units(station.run_job({"--units", "6"}), "outcome").size() == 6);
}

TEST_CASE("a gang exits with the code of its gravest unit", "[gang]") {
    Words faults{"", "", "low-vci", "empty-socket", "noisy-link", "removed-in-burn"};
    for (const int code : {7, 3, 4, 1, 5}) {
        Station station(Kind::simulated, faults.size());
        station.set_job(vci_step + id_step);
        station.set_faults(faults);
        station.insert("OTHER", 1);
        Words outcomes{"pass", "refused", "fail", "no-response", "station-error", "unverified"};
        outcomes.resize(faults.size());
        const Ran ran = station.run_job();
        CHECK(ran.exit_code == code);
        CHECK(of_units(ran, "outcome") == outcomes);
        faults.pop_back();
    }
}

TEST_CASE("an interruption outranks a failure and waits for the burn") {
    Station station(Kind::usb);
    station.set_job(label_rule + id_step);
    station.bench.site().injections = {{Fault::sigint, at_event("BURN 36")}};
    const Ran ran = station.run_job({"--scan", "--junit", "units.xml"}, "oops\nSN001\nSN002\n");
    CHECK(ran.exit_code == 130);
    CHECK(of_units(ran, "label") == Words{"oops", "SN001"});
    CHECK(station.id_in() == "L7000001");
    CHECK(column(station.records().at(1).at("burns"), "result") == Words{"verified"});
    CHECK_THAT(slurp(station.home / "units.xml"), contains("tests=\"2\""));
}

TEST_CASE("a gang of four with one bad unit gives the right records and JUnit file", "[gang]") {
    Station station(Kind::usb, 4);
    station.set_job(waveform_step() + vcom_step + id_step);
    station.bench.site(2).module.vcom = Millivolts{-2800};
    const Ran ran = station.run_job(
        {"--junit", "units.xml", "--station", "bench-2", "--operator", "shift <1>", "--work-order", "WO-1"});
    CHECK(ran.exit_code == 1);
    CHECK(of_units(ran, "socket") == Words{"A", "B", "C", "D"});
    CHECK(of_units(ran, "outcome") == Words{"pass", "pass", "fail", "pass"});
    CHECK(sorted(of_units(ran, "serial")) == Words{"1", "2", "3", "4"});

    const Json records = station.records();
    CHECK(sorted(column(records, "socket")) == Words{"A", "B", "C", "D"});
    for (const Json& record : records) {
        const auto socket = static_cast<std::size_t>(record["socket"].get<std::string>().at(0) - 'A');
        const bool good = socket != 2;
        CAPTURE(record);
        CHECK(record["outcome"] == (good ? "pass" : "fail"));
        CHECK(record["station"] == "bench-2");
        CHECK(record["operator"] == "shift <1>");
        CHECK(record["work_order"] == "WO-1");
        CHECK(record["job_checksum"] == ran.result()["job_checksum"]);
        CHECK(record["otp_before"]["waveform_sha256"] == "blank");
        CHECK(record["otp_after"]["vcom_code"] == (good ? "72" : "0"));
        CHECK(station.id_in(socket) == (good ? "L700000" + record["serial"].dump() : ""));
        CHECK(record["user_id_text"] == (good ? Json(station.id_in(socket)) : Json()));
        const bench::Results results = station.bench.results(socket);
        CHECK(column(record["burns"], "result") ==
              Words(static_cast<std::size_t>(results.count("BURN END")), "verified"));
        CHECK(results.violations == Words{});
        CHECK_FALSE((results.vpp || results.vci));
    }
    const std::string junit = slurp(station.home / "units.xml");
    CHECK_THAT(junit, contains("tests=\"4\" failures=\"1\" errors=\"0\""));
    CHECK_THAT(junit, contains("-2.8 (limits -2.5 to -1)"));
    CHECK(station.command({"report", "--json"}).result()["first_pass_yield"] == 0.75);
}

TEST_CASE("a gang works on when one adapter is missing and another is unplugged", "[gang]") {
    Station station(Kind::usb, 4);
    station.bench.device(0).port = "1-9";
    const auto [when, outcome, code] = each_row<std::string, std::string, int>(
        {{"RESET", "station-error", 3}, {"BURN 36", "unverified", 7}});
    station.bench.site(2).injections = {{Fault::unplug, at_event(when)}};
    const Ran ran = station.run_job();
    CHECK(ran.exit_code == code);
    CHECK(of_units(ran, "outcome") == Words{"station-error", "pass", outcome, "pass"});
    CHECK(station.records().size() == 4);
}

TEST_CASE("the rest of a gang finishes a batch after one adapter is unplugged", "[gang]") {
    Station station(Kind::usb, 2);
    station.bench.site(0).injections = {{Fault::unplug, at_event("RESET")}};
    station.bench.site(1).person = {.swaps = 99, .remove_after_ms = 200, .empty_probes = 3};
    const Ran ran = station.run_job({"--scan", "--units", "4"}, "a\nb\nc\nd\n");
    CHECK(ran.exit_code == 3);
    CHECK(of_units(ran, "socket") == Words{"A", "B", "A", "B"});
    CHECK(of_units(ran, "outcome") == Words{"station-error", "pass", "station-error", "pass"});
    CHECK_THAT(ran.err, contains("keeps its turn"));
}

TEST_CASE("an adapter that comes back takes up its socket with the next module", "[threads]") {
    Station station(Kind::usb);
    const auto [when, outcome] =
        each_row<std::string, std::string>({{"2D", "station-error"}, {"BURN 36", "unverified"}});
    const bool scans = each_of({false, true});
    CAPTURE(when, scans);
    station.bench.device().returns_after = 3;
    station.bench.site().injections = {{Fault::unplug, at_event(when)}};
    station.bench.site().person = {
        .swaps = 1, .event = "USB plugged", .needs_burn = false, .remove_after_ms = 1000, .empty_probes = 3};
    const Ran ran = station.run_job(scans ? Words{"--scan"} : Words{"--units", "2"}, "a\nb\n");
    CHECK(of_units(ran, "outcome") == Words{outcome, "pass"});
    CHECK_THAT(ran.err, contains("is back"));

    // The module that was in the socket is looked at, but not worked on again.
    const bench::Results results = station.bench.results();
    const auto back = std::ranges::find(results.events, "USB plugged");
    const Words meanwhile(back, std::find(back, results.events.end(), "MODULE out"));
    CHECK(std::ranges::count(meanwhile, "RESET") > 0);
    CHECK(std::ranges::count(meanwhile, "VPP on") == 0);
    CHECK_FALSE(results.vpp);
}

TEST_CASE("an adapter that is lost between units takes no unit's place") {
    Station station(Kind::usb);
    const bool returns = each_of({true, false});
    station.bench.device().returns_after = returns ? 3 : 0;
    station.bench.site().injections = {{Fault::unplug, at_event("MODULE out", 1, 1)}};
    station.bench.site().person = {.swaps = 1, .remove_after_ms = 200, .empty_probes = 3};
    const Ran ran = station.run_job({"--units", "2"});
    CHECK(of_units(ran, "outcome") == Words(returns ? 2 : 1, "pass"));
    CHECK(ran.exit_code == (returns ? 0 : 3));
}

TEST_CASE("a batch ends when its only adapter stays away") {
    Station station(Kind::usb);
    station.bench.site().injections = {{Fault::unplug, at_event("BURN 36")}};
    const Ran ran = station.run_job({"--units", "2"});
    CHECK(ran.exit_code == 7);
    CHECK(of_units(ran, "outcome") == Words{"unverified"});
}

TEST_CASE("an adapter that fails each time that it is back is given up after three returns") {
    Station station(Kind::usb);
    station.bench.device().returns_after = 1;
    // While the run looks for the next module. The signal ends a run that would never give up.
    station.bench.site().injections = {{Fault::sigint, at_event("RESET", 80)}};
    for (const int look : {1, 10, 20, 30, 40, 50}) {
        station.bench.site().injections.push_back({Fault::unplug, at_event("RESET", look)});
    }
    CHECK(station.run_job({"--units", "2"}).exit_code == 3);
    CHECK(station.bench.results().count("USB plugged") == 3);
}

TEST_CASE("a socket stays down if its bench supply will not switch off", "[threads]") {
    Station station(Kind::usb);
    const std::string mark = station.home / "on";
    station.home.write("jig.toml",
                       "format = 1\nadapter = 'ftdi'\nbus = 'spi4'\nvpp = 'command'\n[pins]\ncs = 'AD3'\ndc "
                       "= 'AD4'\nbusy = 'AD5'\n"
                       "reset = 'AD6'\nvci = '!AC1'\n[vpp_command]\non = ['touch', '" +
                           mark + "']\noff = ['test', '!', '-e', '" + mark + "']\n");
    station.bench.device().returns_after = 1;
    station.bench.site().injections = {{Fault::unplug, at_event("BURN 36")}};
    CHECK(of_units(station.run_job({"--scan"}, "a\na\n"), "outcome") == Words{"unverified"});
    CHECK(station.bench.results().count("USB plugged") == 0);
}

TEST_CASE("a socket of a gang goes on by itself when its adapter is back", "[gang]") {
    Station station(Kind::usb, 2);
    station.bench.device(0).returns_after = 2;
    station.bench.site(0).injections = {{Fault::unplug, at_event("2D")}};
    station.bench.site(0).person = {
        .swaps = 1, .event = "USB plugged", .needs_burn = false, .empty_probes = 3};
    CHECK(sorted(of_units(station.run_job({"--units", "3"}), "outcome")) ==
          Words{"pass", "pass", "station-error"});
}

TEST_CASE("after an outage in a gang no label goes to a module that was left in the socket", "[gang]") {
    Station station(Kind::usb, 2);
    station.bench.device(0).returns_after = 3;
    station.bench.site(0).injections = {{Fault::unplug, at_event("RESET")}};
    station.bench.site(0).person = {
        .swaps = 2, .event = "VCI off", .occurrence = 6, .needs_burn = false, .empty_probes = 3};
    const Ran ran = station.run_job({"--scan"}, "a\n@A\nb\n@A\nc\n@A\nd\n");
    const Words outcomes = of_units(ran, "outcome");
    // Socket B's look for its own adapter may be one of the three.
    CHECK(outcomes.at(1) == "station-error");
    const Words events = station.bench.results().events;
    CHECK(std::ranges::find(events, "MODULE out") < std::ranges::find(events, "VPP on"));
    CHECK(outcomes.back() == "pass");
}

TEST_CASE("a second process cannot take an adapter that a run holds") {
    Station station(Kind::usb);
    station.bench.set_time(bench::Time::real);
    station.bench.site().empty = true;
    Process first(station.job_launch({"--units", "1"}));
    wait_until([&] { return station.bench.results().vci; });

    const Ran second = station.command({"run", "job.toml", "--yes", "--json"});
    CHECK(second.exit_code == 3);
    CHECK_THAT(second.err, contains("in use"));

    station.bench.order(bench::Order::insert);
    CHECK(first.wait().exit_code == 0);
    CHECK(station.id_in() == "L7000001");
}

}  // namespace epd::test
