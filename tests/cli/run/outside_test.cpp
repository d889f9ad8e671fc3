// What a run tells and asks the world around it: events, programs, a person, a handler and CI.

#include <sstream>

#include <fmt/core.h>
#include <sys/stat.h>

#include "tests/cli/modules/terminal.hpp"
#include "tests/cli/run/station.hpp"

namespace epd::test {
namespace {

using Kind = Station::Kind;

const std::string inspection = "[[step]]\ndo = 'inspect'\nquestion = 'Whole?'\ndefects = ['crack', 'line']\n";

std::string shell_step(const std::string& script) {
    return "[[step]]\ndo = 'exec'\ncommand = ['sh', '-c', " + std::string(3, '\'') + script + " " +
           std::string(3, '\'') +
           ", 'sh', '{label}', '{socket}:{serial:03}:{user_id_text}']\nlimits = { ua = [0, 5] }\n";
}

Json json_lines(const std::string& text) {
    Json list = Json::array();
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);) {
        list.push_back(parse_json(line));
    }
    return list;
}

Words lamps_of(const bench::Bench& bench) {
    Words lamps = bench.results().events;
    std::erase_if(lamps,
                  [](const std::string& event) { return !event.starts_with("LAMPS") && event != "VPP on"; });
    return lamps;
}

void wire_handler(Station& station, const std::string& pass = "!AC4") {
    station.bench.site().pins = {{"start", "!AC2"}, {"running", "AC3"}, {"pass", "!AC4"}, {"fail", "!AC5"}};
    std::string jig = slurp(station.home / "jig.toml");
    station.home.write("jig.toml",
                       jig.insert(jig.find("[pins]\n") + 7,
                                  "start = '!AC2'\nrunning = 'AC3'\nfail = '!AC5'\npass = '" + pass + "'\n"));
}

}  // namespace

TEST_CASE("the example of a line tells its events on standard output", "[threads]") {
    const Rig rig({.panel = "gdey0213b74", .fixture = "sim"});
    Launch launch = rig.launch(
        {"run", source_dir() / "fixtures/jobs/line/line.toml", "--yes", "--unit", "SN1", "--events", "-"});
    launch.input = "PASS\n";
    const Finished ran = run(launch);
    const Json events = json_lines(ran.out);
    REQUIRE(column(events, "event") == Words{"run-started", "unit-started", "step-finished", "step-finished",
                                             "step-finished", "waiting", "step-finished", "step-finished",
                                             "step-finished", "unit-finished", "run-finished"});
    CHECK(events.at(5)["for"] == "answer");
    CHECK(events.at(9)["unit"]["steps"].back()["result"]["sleep_ua"] == 1.2);
    CHECK(events.back()["outcome"] == "pass");
    CHECK_THAT(ran.err, contains("label for SN1: LN000001"));
}

TEST_CASE("events are appended and a FIFO with no reader holds up no socket", "[threads]") {
    Station station(Kind::simulated);
    const Json units = station.run_job({"--events", "log"}).result()["units"];
    CHECK(station.run_job({"--events", "log"}).exit_code == 0);
    const Json events = json_lines(slurp(station.home / "log"));
    CHECK(events.size() == 10);
    CHECK(events.at(3)["unit"] == units.at(0));
    CHECK(station.run_job({"--events", "-"}).exit_code == 2);

    REQUIRE(::mkfifo((station.home / "fifo").c_str(), 0600) == 0);
    const Ran unread = station.run_job({"--events", "fifo"});
    CHECK(unread.exit_code == 0);
    CHECK_THAT(unread.err, contains("5 events did not reach fifo"));
}

TEST_CASE("a program's numbers and exit code give the verdict") {
    const auto [script, code, cause] = each_row<std::string, int, std::string>({
        {R"(echo '{"ua": 5, "note": "x"}')", 0, "none"},
        {R"(echo '{"ua": 5.01}')", 1, "ua-out-of-limits"},
        {"exit 1", 1, "exec-failed"},
        {R"(echo '{"ua": 1}'; exit 2)", 3, "exec"},
        {R"(echo '{"ua": 1}'; kill -KILL $$)", 3, "exec"},
        {R"(echo '{"ua": "1"}')", 3, "exec"},
        {R"(echo '{"ua": 1} {"ua": 9}')", 3, "exec"},
        {R"(echo '{"ua": 9, "ua": 1}')", 3, "exec"},
        {R"(echo '{"more": {"ua": [9]}, "ua": 1}')", 0, "none"},
        {R"(echo '{"ua": -1e9}')", 1, "ua-out-of-limits"},
        {"yes", 3, "exec"},
    });
    Station station(Kind::simulated);
    station.set_job(shell_step(script));
    const Ran ran = station.run_job();
    CHECK(ran.exit_code == code);
    CHECK(cause_of(ran) == cause);
}

TEST_CASE("a program gets whole arguments and leaves no child behind") {
    Station station(Kind::simulated);
    station.set_job(id_step +
                    shell_step(R"(printf '%s|' "$@" >seen; setsid sleep 60 & echo $! >child; wait)") +
                    "timeout_ms = 500\n");
    const Ran dry = station.run_job({"--dry-run"});
    CHECK(dry.result()["programs"].size() == 1);
    CHECK(!std::filesystem::exists(station.home / "seen"));

    CHECK_THAT(station.run_job({"--unit", "a b;$(c)"}).err, contains("did not end within 500 ms"));
    CHECK(slurp(station.home / "seen") == "a b;$(c)|A:001:L7000001|");
    const std::string child = "/proc/" + std::to_string(std::stoi(slurp(station.home / "child")));
    wait_until([&] { return !std::filesystem::exists(child + "/exe"); });
}

TEST_CASE("a script beside the job is in its checksum and a bad program is refused") {
    Station station(Kind::simulated);
    station.set_job("[[step]]\ndo = 'exec'\ncommand = ['sh', 'meter.sh', 'log']\n");
    const auto checksum_with = [&](const std::string& script, const std::string& log) {
        station.home.write("meter.sh", script);
        station.home.write("log", log);
        return station.run_job().result()["job_checksum"].get<std::string>();
    };
    const std::string first = checksum_with("true", "1");
    CHECK(checksum_with("true", "2") == first);
    CHECK(checksum_with(":", "2") != first);
    station.home.write("meter.sh", R"(touch -d 2001-01-01 meter.sh; echo '{"a": 1e30}')");
    station.set_job("[[step]]\ndo = 'exec'\ncommand = ['sh', 'meter.sh']\nlimits = { a = [0, inf] }\n");
    CHECK(of_units(station.run_job({"--units", "2"}), "outcome") == Words{"pass", "station-error"});
    for (const char* keys : {"command = ['./meter.sh']", "command = 'true'", "command = ['true', '{lable}']",
                             "command = ['true']\nlimits = { a = [5, 0] }"}) {
        station.set_job(std::string("[[step]]\ndo = 'exec'\n") + keys);
        CHECK(station.run_job().exit_code == 2);
    }
}

TEST_CASE("a program that fails after a unit ends the run and leaves the verdict") {
    Station station(Kind::simulated);
    station.set_job("after_unit = ['sh', '-c', 'cat >unit; exit 7']\n" + id_step);
    const Ran ran = station.run_job({"--units", "3"});
    CHECK(ran.exit_code == 3);
    CHECK(of_units(ran, "outcome") == Words{"pass"});
    CHECK(parse_json(slurp(station.home / "unit")) == ran.result()["units"][0]);
    const Json record = station.records().at(0);
    CHECK(record["outcome"] == "pass");
    CHECK_THAT(record["after_unit_error"].get<std::string>(), contains("exited with code 7"));
}

TEST_CASE("an answer goes to its own socket and is never a label", "[gang]") {
    Station station(Kind::simulated, 2);
    station.set_job(vci_step + inspection);
    const Ran ran = station.run_job({"--scan"}, "L1\nL2\nL3\ncrack\npass\nfail\n");
    CHECK(of_units(ran, "label") == Words{"L1", "L2", "L3"});
    CHECK(of_units(ran, "outcome") == Words{"fail", "pass", "fail"});
    CHECK(column(station.command({"report", "--simulated", "--json"}).result()["failures"], "cause") ==
          Words{"crack", "inspection-failed"});

    const Ran unanswered = station.run_job({}, "yes\npass\n");
    CHECK(unanswered.exit_code == 130);
    CHECK(of_units(unanswered, "outcome") == Words{"pass", "aborted"});
}

TEST_CASE("the answer for a unit that never asked does not pass the next in its socket", "[threads]") {
    Station station(Kind::simulated);
    station.set_job(vci_step + inspection);
    station.set_faults({"low-vci@1"});
    const Ran ran = station.run_job({"--scan"}, "L1\npass\nL2\ncrak\nline\n");
    CHECK(of_units(ran, "outcome") == Words{"fail", "fail"});
    CHECK_THAT(ran.err, contains("'pass' is dropped") && contains("'crak' is not an answer"));
    CHECK_THAT(station.run_job({"--units", "2"}, "pass\ncrack\n").err, contains("answers are left over"));
}

TEST_CASE("on a terminal what was typed before a question does not answer it", "[gang]") {
    Station station(Kind::simulated, 2);
    station.set_job(inspection);
    Launch launch = station.launch({});
    launch.environment.merge(std::map<std::string, std::string>{
        {"PROGRAM", launch.arguments.front()}, {"SHELL", "/bin/sh"}, {"TERM", "xterm"}});
    launch.arguments = {
        "sh", "-c",
        R"(see() { until grep -qs "$1" shown; do sleep 0.02; done; }; )"
        R"({ see Whole; printf 'pass\rpass'; see 'A: Whole'; see 'B: Whole'; printf '\r'; )"
        R"(see 'is dropped'; printf 'crack\r'; } | script -qefc '"$PROGRAM" run job.toml' shown)"};
    CHECK(run(launch).exit_code == 1);
    CHECK(sorted(column(station.records(), "outcome")) == Words{"fail", "pass"});
}

TEST_CASE("a run for good units starts no more than it may need", "[gang]") {
    Station station(Kind::simulated, 3);
    station.set_job(vci_step);
    CHECK(of_units(station.run_job({"--good", "2"}), "outcome") == Words{"pass", "pass"});
    const Ran short_of_labels = station.run_job({"--good", "2", "--scan"}, "a\n");
    CHECK(short_of_labels.exit_code == 130);
    CHECK(of_units(station.run_job({"--good", "2", "--scan"}, "b\nc\nd\n"), "label") == Words{"b", "c"});

    Station single(Kind::simulated);
    single.set_job(vci_step);
    single.set_faults({"low-vci@2"});
    CHECK(of_units(single.run_job({"--good", "2"}), "outcome") == Words{"pass", "fail", "pass"});
}

TEST_CASE("a handler starts a unit on each clean start and reads its verdict") {
    Station station(Kind::usb);
    wire_handler(station);
    // Held from the beginning, two glitches, a press that bounces and is held past the unit, and a second
    // press.
    station.bench.site().start_edges_ms = {0, 300, 400, 405, 500, 515, 1000, 1002, 1004, 9000, 10000, 10050};
    station.set_job("require_blank = true\n" + id_step);
    CHECK(of_units(station.run_job({"--handler", "--units", "2"}), "outcome") == Words{"pass", "refused"});
    // The first is the pin as it floats, before the adapter is opened.
    CHECK(lamps_of(station.bench) == Words{"LAMPS running", "LAMPS", "LAMPS running", "VPP on",
                                           "LAMPS running pass", "LAMPS pass", "LAMPS", "LAMPS running",
                                           "LAMPS running fail", "LAMPS fail", "LAMPS"});
    const bench::Results results = station.bench.results();
    std::vector<Duration> starts;
    for (std::size_t i = 0; i < results.events.size(); ++i) {
        if (results.events[i] == "LAMPS running") {
            starts.push_back(results.event_times[i] - results.event_times.front());
        }
    }
    CHECK(starts.at(1) > std::chrono::milliseconds(1000));
    CHECK(starts.at(2) > std::chrono::milliseconds(10000));
    CHECK(results.violations == Words{});
}

TEST_CASE("the pass pin stays off in a dry run and cannot be one that rests active") {
    const auto [pin, code] = each_row<std::string, int>({{"!AC4", 0}, {"AC4", 2}, {"!AD4", 2}, {"!AC7", 2}});
    Station station(Kind::usb);
    wire_handler(station, pin);
    CHECK(station.run_job({"--dry-run"}).exit_code == code);
    CHECK(std::ranges::count(lamps_of(station.bench), "LAMPS pass") == 0);
}

TEST_CASE("a CH341A has a pin to spare for the verdict on three wires") {
    const auto [fault, code, lamps] = each_row<Words, int, Words>(
        {{{}, 0, {"VPP on", "LAMPS pass", "LAMPS"}}, {{"dead-vpp"}, 1, {"VPP on"}}});
    TempDir folder;
    const std::string jig = slurp(source_dir() / "fixtures/ch341a-3wire.toml") + "pass = '!D1'\n";
    Rig rig({.fixture = folder.write("jig.toml", jig), .faults = fault});
    rig.bench().site().pins["pass"] = "!D1";
    rig.home.write("job.toml", "format = 1\npanel = 'ssd1680'\n" + id_step);
    CHECK(rig.run({"run", "job.toml", "--yes"}).exit_code == code);
    CHECK(lamps_of(rig.bench()) == lamps);
    CHECK(rig.violations() == Words{});
}

TEST_CASE("the pass pin stays off when the program after a unit fails") {
    Station station(Kind::usb);
    wire_handler(station);
    station.set_job("after_unit = ['false']\n" + vci_step);
    CHECK(of_units(station.run_job(), "outcome") == Words{"pass"});
    CHECK(lamps_of(station.bench) ==
          Words{"LAMPS running", "LAMPS", "LAMPS running", "LAMPS running fail", "LAMPS fail", "LAMPS"});
}

TEST_CASE("a program finds the module asleep and powered with VPP off, and is named before the burn",
          "[threads]") {
    Station station(Kind::usb);
    station.set_job(id_step + "[[step]]\ndo = 'sleep'\n[[step]]\ndo = 'exec'\n" +
                    fmt::format("command = ['cp', '{}', 'seen']\n", station.bench.files(0).events.string()));
    AtTerminal terminal(station.launch({"run", "job.toml"}));
    terminal.await("[y/N]");
    terminal.type("yes\n");
    const Ran ran = terminal.finish();
    CHECK(ran.exit_code == 0);
    CHECK_THAT(ran.err, contains("The job runs:") && contains("cp "));
    const std::string seen = slurp(station.home / "seen");
    CHECK(seen.ends_with(" 10 01\n"));
    CHECK(seen.rfind("VPP off") > seen.rfind("VPP on"));
}

TEST_CASE("JUnit is red unless the whole run passed and fits the schema of Jenkins") {
    Station station(Kind::simulated);
    station.set_job(shell_step(R"(echo '{"ua": 9}')"));
    const auto junit_of = [&](Words words, const std::string& input = "") {
        words.insert(words.end(), {"--junit", "units.xml"});
        station.command(words, input);
        if (const auto reference = reference_data()) {
            CHECK(run({.arguments = {"xmllint", "--noout", "--schema", *reference / "junit/junit-10.xsd",
                                     station.home / "units.xml"}})
                      .exit_code == 0);
        }
        return slurp(station.home / "units.xml");
    };
    CHECK_THAT(junit_of({"run", "job.toml", "--scan"}, "a\na\n"),
               contains("(simulated) #2\"") && contains("9 (limits 0 to 5)"));
    CHECK_THAT(junit_of({"report", "--simulated"}),
               contains("failures=\"2\"") && contains("(simulated) [") && contains("9 (limits 0 to 5)"));
    station.set_job(vci_step);
    for (const Words& slip :
         {Words{"run", "job.toml", "--scan", "--units", "2"}, Words{"run", "missing.toml"},
          Words{"run", "job.toml", "--oops"}, Words{"report", "--since", "then"}}) {
        CHECK_THAT(junit_of({"run", "job.toml", "--dry-run"}), contains("errors=\"0\""));
        CHECK_THAT(junit_of(slip, "b\n"), contains("errors=\"1\""));
    }
}

TEST_CASE("records go to standard output and escape codes stay text") {
    Station station(Kind::simulated);
    station.home.write("job.toml", "format = 1\nname = \"lot \\u001B[2J\"\npanel = 'ssd1680'\n" + vci_step);
    const Ran ran = station.command({"run", "job.toml", "--unit", "a\033[2Jb"});
    const Ran report = station.command({"report", "--simulated", "--jsonl", "-"});
    CHECK(ran.exit_code == 0);
    CHECK_THAT(ran.out + ran.err + report.err, !contains("\033"));
    CHECK(column(json_lines(report.out), "outcome") == Words{"pass"});
    CHECK(std::ranges::count(station.command({"report", "--simulated", "--csv", "-"}).out, '\n') == 2);
    CHECK(station.command({"report", "--csv", "-", "--jsonl", "-"}).exit_code == 2);
}

}  // namespace epd::test
