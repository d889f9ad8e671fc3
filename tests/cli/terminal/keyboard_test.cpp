// On a terminal, only what was typed for a prompt answers it.

#include "tests/cli/modules/terminal.hpp"
#include "tests/cli/run/station.hpp"

namespace epd::test {
namespace {

const std::string burn_the_label = "[[step]]\ndo = 'program-user-id'\ntext = '{label}'\n";
const std::string ask_if_clean = "[[step]]\ndo = 'inspect'\nquestion = 'Clean?'\n";

/// `script` is given the program and its arguments as "$@".
Launch within_script(const std::string& script, Launch launch) {
    launch.arguments.insert(launch.arguments.begin(), {"sh", "-c", script, "sh"});
    return launch;
}

Launch held_until_go(const Launch& launch) {
    return within_script(R"(until [ -e go ]; do sleep 0.01; done; exec "$@")", launch);
}

void give_manual_supply(Station& station) {
    station.home.write("jig.toml", "format = 1\nadapter = 'sim'\nvpp = 'manual'\n[sim]\nstate = 'module0'\n");
}

/// A run that scans one label into the ID. The terminal edits the lines itself unless the screen is live.
Launch scanning_launch(Station& station, bool live) {
    station.set_job(burn_the_label);
    const Launch launch = station.job_launch({"--scan", "--units", "1"});
    return live ? launch : within_script(R"(TERM=dumb exec "$@")", launch);
}

const char* label_prompt(bool live) {
    return live ? "Label for socket A" : "scan a label";
}

}  // namespace

TEST_CASE("an early y does not confirm a burn") {
    const Words command = each_of({Words{"program-user-id", "--text", "L7"}, Words{"run", "job.toml"}});
    const std::string early = each_of({"y\n", "y"});
    Station station(Station::Kind::simulated);
    AtTerminal terminal(held_until_go(station.launch(command)));
    terminal.type(early);
    station.home.write("go", "");
    terminal.await("'y' is dropped");
    terminal.await("[y/N]");
    terminal.type("\n");
    CHECK(terminal.finish().exit_code == 5);
    CHECK(station.id_in().empty());
}

TEST_CASE("neither a doubled Enter nor a scan answers Switch VPP OFF", "[threads]") {
    const Words command =
        each_of({Words{"program-user-id", "--text", "L7", "--yes"}, Words{"run", "job.toml", "--yes"}});
    Station station(Station::Kind::simulated);
    give_manual_supply(station);
    AtTerminal terminal(station.launch(command));
    terminal.await("Switch VPP ON");
    terminal.type("\n\n");
    terminal.await("Switch VPP OFF");
    terminal.type("SN2\n");
    terminal.await("not Enter alone. Switch VPP OFF");
    terminal.type("\n");
    CHECK(terminal.finish().exit_code == 0);
}

TEST_CASE("with a manual supply each label and each Enter goes to its own prompt", "[threads]") {
    Station station(Station::Kind::simulated);
    give_manual_supply(station);
    AtTerminal terminal(station.job_launch({"--scan", "--units", "2"}));
    for (const std::string label : {"SN1", "SN2"}) {
        terminal.await("scan a label");
        terminal.type(label + "\r\nstray\r");
        terminal.await("'stray' is dropped");
        for (const char* prompt : {"Switch VPP ON", "Switch VPP OFF"}) {
            terminal.await(prompt);
            terminal.type("\r");
        }
    }
    CHECK(of_units(terminal.finish(), "label") == Words{"SN1", "SN2"});
}

TEST_CASE("an early pass does not answer an inspection", "[threads]") {
    const bool manual = each_of({true, false});
    const std::string early = each_of({"pass\n", "pass"});
    Station station(Station::Kind::simulated);
    if (manual) {
        give_manual_supply(station);
    }
    station.set_job(ask_if_clean);
    AtTerminal terminal(held_until_go(station.job_launch()));
    terminal.type(early);
    station.home.write("go", "");
    terminal.await("'pass' is dropped");
    terminal.await("Clean?");
    terminal.type("\nfail\n");
    CHECK(cause_of(terminal.finish()) == "inspection-failed");
}

TEST_CASE("half a label is not burned when the terminal closes", "[threads]") {
    const bool live = each_of({true, false});
    Station station(Station::Kind::simulated);
    AtTerminal terminal(scanning_launch(station, live));
    terminal.await(label_prompt(live));
    // Ctrl-D hands over a line that has no end.
    terminal.type(live ? "SN00" : "SN00\x04");
    terminal.await("SN00");
    const Ran ran = terminal.hang_up();
    CHECK(ran.exit_code == 130);
    CHECK(ran.result().at("units").empty());
    CHECK(station.id_in().empty());
}

TEST_CASE("the last label of a file needs no line end") {
    Station station(Station::Kind::simulated);
    station.set_job(burn_the_label);
    CHECK(of_units(station.run_job({"--scan"}, "SN1\nSN2"), "label") == Words{"SN1", "SN2"});
}

TEST_CASE("keys that type nothing are no part of a label", "[threads]") {
    const bool live = each_of({true, false});
    const auto [keys, label] = each_row<std::string, std::string>({
        {"\033[A\rSN1\r", "SN1"},
        {"S\033OP\033[1;5DN\033[[A\033[3~1\r", "SN1"},
        {"\033[200~SN1\033[201~\r", "SN1"},
        {"\033OK1\r", "OK1"},
        {"SN\xE4\xB8\xAD\x7F"
         "1\r",
         "SN1"},
        {"wrong\x15SN2\x7F"
         "1\r",
         "SN1"},
    });
    CAPTURE(live, keys);
    Station station(Station::Kind::simulated);
    AtTerminal terminal(scanning_launch(station, live));
    terminal.await(label_prompt(live));
    terminal.type(keys);
    CHECK(terminal.finish().exit_code == 0);
    CHECK(station.id_in() == label);
}

TEST_CASE("labels that were not read do not reach the shell", "[threads]") {
    const std::string job = each_of({"job.toml", "missing.toml"});
    Station station(Station::Kind::simulated);
    AtTerminal terminal(
        held_until_go(within_script(R"("$@"; echo ended >&2; read -r line; echo "[$line]" >&2)",
                                    station.launch({"run", job, "--yes", "--scan", "--units", "1"}))));
    for (int number = 0; number < 200; ++number) {
        terminal.type("SN" + std::to_string(number) + "\n");
    }
    terminal.type("SN");
    station.home.write("go", "");
    terminal.await("ended\r\n");
    terminal.type("ls\n");
    CHECK_THAT(terminal.finish().err, contains("[ls]"));
}

TEST_CASE("a run in the background leaves the shell its line and waits for fg", "[threads]") {
    Station station(Station::Kind::simulated);
    station.set_job(id_step + ask_if_clean);
    Launch launch = within_script(
        R"(set -m; "$@" & until [ -e go ]; do sleep 0.01; done; read -r line; echo "[$line]" >&2; )"
        R"(jobs >&2; fg >/dev/null)",
        station.job_launch());
    launch.arguments.insert(launch.arguments.begin(), {"setsid", "--ctty", "--wait"});
    AtTerminal terminal(launch);
    terminal.type("pass\n");
    terminal.await("Clean?");
    station.home.write("go", "");
    terminal.await("[pass]");
    terminal.await("Running");
    terminal.type("fail\n");
    const Ran ran = terminal.finish();
    CHECK(cause_of(ran) == "inspection-failed");
    CHECK_THAT(ran.err, contains("only after 'fg'"));
}

}  // namespace epd::test
