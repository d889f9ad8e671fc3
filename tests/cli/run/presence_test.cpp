#include <csignal>
#include <thread>

#include "tests/cli/run/station.hpp"

namespace epd::test {
namespace {

using bench::Order;
using Kind = Station::Kind;

/// A run in real time, with someone at its scanner.
struct LiveRun : Process {
    LiveRun(Station& station, const Words& options, const std::string& scans)
        : Process(launch_of(station, options, scans)) {}

    void await_saying(const std::string& words) const {
        wait_until([&] { return err().find(words) != std::string::npos; });
    }

    static Launch launch_of(Station& station, const Words& options, const std::string& scans) {
        station.bench.set_time(bench::Time::real);
        Launch launch = station.job_launch(options);
        launch.input = scans;
        launch.live_input = true;
        return launch;
    }
};

}  // namespace

TEST_CASE("a module that is left in its socket does not pass under the next label", "[threads]") {
    Station station(Kind::usb);
    station.set_job(vci_step);
    LiveRun run(station, {"--scan"}, "SN001\nSN002\n");
    run.await_saying(
        "socket A: remove the module: label 'SN002' waits, because the last module is still there\n");
    CHECK(station.records().size() == 1);

    SECTION("until it is changed") {
        station.bench.order(Order::remove);
        run.await_saying("insert a module");
        station.bench.order(Order::insert_blank);
        CHECK(of_units({run.wait()}, "outcome") == Words{"pass", "pass"});
    }
    SECTION("and the run names the label if it ends first") {
        run.send(SIGINT);
        const Ran ran{run.wait()};
        CHECK(ran.exit_code == 130);
        CHECK_THAT(ran.err, contains("scanned, but never started: 'SN002'"));
    }
}

TEST_CASE("a module that reads differently is a new one though no socket was seen empty", "[threads]") {
    Station station(Kind::usb);
    station.set_job(each_of({true, false}) ? id_step : waveform_step());
    LiveRun run(station, {"--scan"}, "SN001\nSN002\n");
    run.await_saying("label 'SN002' waits");
    station.bench.order(Order::insert_blank);
    const Ran ran{run.wait()};
    CHECK(ran.exit_code == 0);
    CHECK(of_units(ran, "already_programmed") == Words{"false", "false"});
}

TEST_CASE("a list of labels waits for each module and a dead one is recorded", "[threads]") {
    Station station(Kind::usb);
    station.bench.site().person = {.swaps = 1, .remove_after_ms = 400, .empty_ms = 3000};
    CHECK(of_units(station.run_job({"--scan"}, "SN001\nSN002\n"), "serial") == Words{"1", "2"});

    station.insert();
    station.bench.site().person.empty_ms = 60'000;
    CHECK(of_units(station.run_job({"--scan"}, "SN003\nSN004\n"), "outcome") == Words{"pass", "no-response"});
}

TEST_CASE("a module that stays in its socket may be tried again or given its right label", "[threads]") {
    Station station(Kind::usb);
    REQUIRE(station.run_job({"--unit", "SN001"}).exit_code == 0);
    station.set_job("[[step]]\ndo = 'read-otp'\nexpect_user_id = 'OTHER'\n");
    CHECK(of_units(station.run_job({"--scan"}, "SN009\nSN001\nSN001\n"), "outcome") ==
          Words{"refused", "fail", "fail"});
}

TEST_CASE("a link that cannot see the module changed says so once", "[threads]") {
    Station station(Kind::usb);
    station.home.write("jig.toml", "readback = false\n" + slurp(station.home / "jig.toml"));
    station.set_job("[[step]]\ndo = 'init'\n");
    const Ran ran = station.run_job({"--scan"}, "SN001\nSN002\n");
    CHECK(of_units(ran, "outcome") == Words{"pass", "pass"});
    const Json warnings = ran.json()["warnings"];
    REQUIRE(warnings.size() == 2);
    CHECK_THAT(warnings[0], contains("nothing shows whether it was changed"));
    CHECK_THAT(warnings[1], contains("not checked"));
}

TEST_CASE("a socket whose adapter is missing keeps its turn and stops nobody", "[gang]") {
    Station station(Kind::usb, 2);
    station.bench.device(0).port = "1-9";
    station.bench.site(1).person = {.swaps = 99, .remove_after_ms = 200, .empty_probes = 3};
    const Ran ran = station.run_job({"--scan"}, "a\nb\nc\nd\ne\nf\n@B\ng\n");
    CHECK(of_units(ran, "socket") == Words{"A", "B", "A", "B", "A", "B", "B"});
    CHECK(of_units(ran, "serial") == Words{"null", "1", "null", "2", "null", "3", "4"});

    station.bench.device(1).port = "1-8";
    CHECK(of_units(station.run_job({"--scan"}, "h\ni\nj\nk\nl\nm\n"), "outcome").size() < 6);
}

TEST_CASE("a socket's name sends the next label there and the turn goes on from it", "[gang]") {
    Station station(Kind::simulated, 3);
    const Ran ran = station.run_job({"--scan"}, "@C\na\nb\n\x02@a\x03\nc\nd\n");
    CHECK(ran.exit_code == 0);
    CHECK(of_units(ran, "socket") == Words{"C", "A", "A", "B"});

    const Ran unknown = station.run_job({"--scan"}, "@D\ne\n");
    CHECK(cause_of(unknown) == "unknown-socket");
    CHECK(unknown.result()["units"].empty());

    station.insert();
    station.insert("", 1);
    station.set_job("label_pattern = '@[0-9]+'\n" + vci_step);
    CHECK(of_units(station.run_job({"--scan"}, "@7\n"), "label") == Words{"@7"});

    const Finished shown = station.run_on_terminal("--scan --units 1", "1", "@X\r@B\r@8\r");
    CHECK_THAT(shown.out, contains("names no socket") && contains("> B") && contains("Label for socket B: "));
    CHECK_THAT(shown.out, contains("unit 1   socket B  PASS"));
}

TEST_CASE("an empty socket holds up the labels and says so until it is passed by", "[gang]") {
    Station station(Kind::usb, 2);
    station.bench.site(0).empty = true;
    LiveRun run(station, {"--scan", "--units", "1"}, "");
    run.await_saying("socket A: scan a label");
    run.type("SN001\n");
    run.await_saying("socket A: insert a module: label 'SN001' waits, because no module answers; @NAME");
    CHECK(station.id_in(1).empty());

    const bool after_a_pause = each_of({true, false});
    std::this_thread::sleep_for(std::chrono::milliseconds(after_a_pause ? 700 : 0));
    run.type("@B\nSN001\n");
    const Ran ran{run.wait()};
    CHECK(ran.exit_code == 0);
    CHECK(of_units(ran, "socket") == Words{"B"});
    CHECK(of_units(ran, "label") == Words{"SN001"});
}

TEST_CASE("a list passes an empty socket by though it has given labels enough", "[gang]") {
    Station station(Kind::usb, 2);
    station.bench.site(0).empty = true;
    const Ran ran = station.run_job({"--scan", "--units", "1"}, "SN001\n@B\nSN002\n");
    CHECK(of_units(ran, "label") == Words{"SN002"});
    CHECK_THAT(ran.err, contains("never started: 'SN001'"));
}

}  // namespace epd::test
