#include <csignal>

#include "tests/cli/run/station.hpp"

namespace epd::test {
namespace {

using bench::at_event;
using bench::Fault;
using Kind = Station::Kind;

constexpr int killed = 128 + SIGKILL;

const std::string& whole_job() {
    static const std::string job = waveform_step() + vcom_step + id_step;
    return job;
}

struct CleanRun {
    Words events;
    Bytes waveform;
};

/// What a module sees of the job and ends up with, when nothing goes wrong.
const CleanRun& clean_run() {
    static const CleanRun clean = [] {
        Station station(Kind::usb);
        station.set_job(whole_job());
        REQUIRE(station.run_job().exit_code == 0);
        return CleanRun{station.bench.results().events, slurp_bytes(station.module() / "waveform.bin")};
    }();
    return clean;
}

/// The moment of a stage in the job's last burn with this event.
bench::Trigger moment(const std::string& burn, const std::string& stage) {
    const Words& events = clean_run().events;
    const auto begin = std::find(events.rbegin(), events.rend(), burn).base() - 1;
    const auto vpp_on = std::find(std::reverse_iterator(begin), events.rend(), "VPP on").base() - 1;
    const auto at = stage == "before VPP"            ? vpp_on - 1
                    : stage == "VPP on"              ? vpp_on
                    : stage.ends_with("in the burn") ? begin
                    : stage == "after it"            ? std::find(begin, events.end(), "BURN END")
                                                     : std::find(begin, events.end(), "RESET");
    const auto occurrence = std::count_if(
        events.begin(), at + 1, [&](const std::string& event) { return bench::begins_with(event, *at); });
    // Far enough into a burn for some of its bits to be set.
    const int transfers = stage != "power cut in the burn" ? 0 : burn == "BURN 30" ? 120 : 40;
    return at_event(*at, static_cast<int>(occurrence), transfers);
}

void kill_at(Station& station, const bench::Trigger& when, const Words& options = {}) {
    station.bench.site().injections.push_back({Fault::sigkill, when});
    REQUIRE(station.run_job(options).exit_code == killed);
    station.bench.site().injections.clear();
}

bool names_a_doubt(const Ran& ran) {
    return ran.err.find("a unit is in doubt") != std::string::npos;
}

/// Leaves L7000001 and L7000002 issued, and in socket A an L7000003 that reads as L7000001.
void cut_third_id_short(Station& station, bool labelled) {
    const auto options = [&](const std::string& label) {
        return labelled ? Words{"--socket", "A", "--unit", label} : Words{"--socket", "A"};
    };
    for (const char* label : {"SN001", "SN002"}) {
        REQUIRE(station.run_job(options(label)).exit_code == 0);
        station.insert();
    }
    kill_at(station, at_event("BURN 36"), options("SN003"));
    station.insert("L7000001");
}

}  // namespace

TEST_CASE("a kill at any stage of a burn leaves it on record and the next run finishes it") {
    const std::string burn = each_of({"BURN 30", "BURN 2A", "BURN 36"});
    const std::string stage =
        each_of({"before VPP", "VPP on", "in the burn", "power cut in the burn", "after it", "verification"});
    const bool labelled = each_of({true, false});
    CAPTURE(burn, stage, labelled);
    Station station(Kind::usb);
    station.set_job(whole_job());
    // Left alone, the chip ends its burn after the process has died.
    const bool power_cut = stage == "power cut in the burn";
    if (power_cut) {
        station.bench.site().injections = {{Fault::power_loss, moment(burn, stage)}};
    }
    kill_at(station, moment(burn, stage), labelled ? Words{"--unit", "SN001"} : Words{});

    const bool in_doubt = stage != "before VPP";
    const Json record = station.records().at(0);
    const bench::Results seen = station.bench.results();
    CHECK(record["outcome"] == (in_doubt ? "unverified" : "aborted"));
    CHECK(std::ssize(record["burns"]) == seen.count("VPP on"));
    CHECK(seen.count("BURN CUT") == (power_cut ? 1 : 0));
    const bool id_begun = burn == "BURN 36" && stage != "before VPP" && stage != "VPP on";

    const Ran next = station.run_job(labelled ? Words{"--unit", "SN001"} : Words{"--resume"});
    CHECK(next.exit_code == 0);
    CHECK(names_a_doubt(next) == in_doubt);
    if (in_doubt && labelled) {
        CHECK_THAT(next.err, contains("in socket A, label 'SN001'"));
    }
    CHECK(slurp_bytes(station.module() / "waveform.bin") == clean_run().waveform);
    CHECK(to_hex(slurp_bytes(station.module() / "vcom.bin")) == "4800");
    CHECK_FALSE(station.bench.results().vpp);

    // Serial 1 goes only to the unit that is known to be the one whose ID burn was cut short.
    const bool id_in_doubt = burn == "BURN 36" && in_doubt;
    const bool recognised = id_in_doubt && (labelled || id_begun);
    // The last thing that the module sees before the first VPP is the planning, which comes before the
    // serial.
    const bool keeps_first = recognised || (burn == "BURN 30" && stage == "before VPP");
    CHECK(station.id_in() == (keeps_first ? "L7000001" : "L7000002"));
    station.insert();
    station.set_job(id_step);
    const Ran following = station.run_job();
    CHECK(station.id_in() == (keeps_first ? "L7000002" : "L7000003"));
    CHECK(names_a_doubt(following) == (id_in_doubt && !recognised));
}

TEST_CASE("a blank unit does not inherit the ID of a unit in doubt") {
    Station station(Kind::usb);
    kill_at(station, at_event("BURN END"));
    station.insert();
    CHECK(of_units(station.run_job(), "serial") == Words{"2"});

    station.insert("L7000001");
    CHECK(names_a_doubt(station.run_job()));
    CHECK_FALSE(names_a_doubt(station.run_job()));
}

TEST_CASE("a weak L7000003 that reads as L7000001 is refused until something settles it") {
    Station station(Kind::usb);
    const bool labelled = each_of({true, false});
    cut_third_id_short(station, labelled);
    const Ran unsettled = station.run_job();
    CHECK(unsettled.exit_code == 5);
    CHECK(cause_of(unsettled) == "id-in-doubt");
    CHECK(station.bench.results().count("VPP on") == 0);

    if (labelled) {
        CHECK(of_units(station.run_job({"--unit", "SN001"}), "outcome") == Words{"pass"});
        CHECK(station.id_in() == "L7000001");
    }
    CHECK(station.run_job(labelled ? Words{"--unit", "SN003"} : Words{"--resume"}).exit_code == 0);
    CHECK(station.id_in() == "L7000003");

    station.insert("L7000001");
    CHECK(station.run_job().exit_code == 0);
}

TEST_CASE("resuming a gang leaves alone the finished unit in another socket", "[gang]") {
    Station station(Kind::usb, 2);
    cut_third_id_short(station, false);
    station.insert("L7000001", 1);
    CHECK(of_units(station.run_job({"--resume"}), "outcome").at(0) == "pass");
    CHECK(station.id_in(0) == "L7000003");
    CHECK(station.bench.results(1).count("VPP on") == 0);
}

TEST_CASE("an ID that failed its verification does not pass as the one that it reads as") {
    Station station(Kind::simulated);
    station.set_faults({"weak-bit@3"});
    CHECK(station.run_job({"--units", "3"}).exit_code == 1);
    REQUIRE(station.id_in() == "L7000002");
    station.set_faults({""});
    CHECK(cause_of(station.run_job()) == "id-in-doubt");
    CHECK(station.run_job({"--resume"}).exit_code == 0);
    CHECK(station.id_in() == "L7000003");
}

TEST_CASE("a unit in doubt that was scrapped can be dismissed") {
    Station station(Kind::usb);
    kill_at(station, at_event("BURN 36"));
    station.insert();
    CHECK_THAT(station.run_job().err, contains("'epdflash report --dismiss 1'"));
    CHECK(station.command({"report", "--dismiss", "2"}).exit_code == 2);
    CHECK(station.command({"report", "--dismiss", "1"}).exit_code == 0);
    CHECK(station.command({"report", "--dismiss", "1"}).exit_code == 2);

    station.insert();
    CHECK_FALSE(names_a_doubt(station.run_job()));
    CHECK(station.id_in() == "L7000003");
    const Json record = station.records().at(0);
    CHECK(record["outcome"] == "unverified");
    CHECK(column(record["burns"], "result") == Words{"dismissed"});
}

TEST_CASE("wherever the disk fills up nothing is burned that is not on record") {
    const Words words = each_of({Words{"run", "job.toml", "--yes", "--json"},
                                 Words{"program-user-id", "--text", "L7000001", "--yes", "--json"}});
    int refused_at_the_burn = 0;
    for (int limit = 8192, code = 3; code != 0; limit += 12288) {
        CAPTURE(words, limit);
        REQUIRE(limit < 1'000'000);
        Station station(Kind::usb);
        REQUIRE(station.run_job({"--fixture", "sim"}).exit_code == 0);
        Launch launch = station.launch(words);
        launch.arguments.insert(launch.arguments.begin(), {"prlimit", "--fsize=" + std::to_string(limit)});
        const Ran ran{run(launch)};
        code = ran.exit_code;
        REQUIRE(cause_of(ran) == (code == 0 ? "none" : "ledger"));
        CHECK((code == 0 || code == 3));

        const Json records = station.records();
        const auto burns = records.empty() ? 0 : std::ssize(records[0]["burns"]);
        const bench::Results seen = station.bench.results();
        CHECK(seen.count("VPP on") == burns);
        CHECK(station.id_in() == (burns == 0 ? "" : "L7000001"));
        CHECK_FALSE(seen.vpp);
        refused_at_the_burn += burns == 0 && seen.count("47") > 0 ? 1 : 0;
    }
    CHECK(refused_at_the_burn > 0);
}

}  // namespace epd::test
