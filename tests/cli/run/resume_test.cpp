// --resume settles one burn on one module.

#include <algorithm>

#include "tests/cli/run/station.hpp"

namespace epd::test {
namespace {

std::string sensed_waveform_step() {
    return waveform_step() + "vcom = 'sensed'\nseconds = 1\nmin = -2.5\nmax = -1.0\n";
}

int units_in_doubt_at(const Station& station) {
    const Json warnings = station.run_job({"--dry-run"}).json()["warnings"];
    return static_cast<int>(std::ranges::count_if(warnings, [](const Json& text) {
        return text.get<std::string>().starts_with("a unit is in doubt");
    }));
}

void cut_burn_short(Station& station, const Words& more = {}) {
    REQUIRE(station.run_job(Words{"--sim-fault", "removed-in-burn"} + more).exit_code == 7);
}

}  // namespace

TEST_CASE("a resumed gang lends no socket's VCOM to another", "[threads]") {
    Station station(Station::Kind::usb, 2);
    station.set_job(sensed_waveform_step());
    station.bench.site(0).module.vcom = Millivolts{-500};
    station.bench.site(1).module.vcom = Millivolts{-1900};
    station.set_faults({"", "removed-in-burn"});
    REQUIRE(station.run_job({"--socket", "B"}).exit_code == 7);
    station.set_faults({"", ""});

    const Ran ran = station.run_job({"--resume"});
    CHECK(of_units(ran, "outcome") == Words{"fail", "pass"});
    CHECK(cause_of(ran) == "vcom-out-of-limits");
    CHECK(station.bench.results(0).count("VPP on") == 0);
    CHECK(units_in_doubt_at(station) == 0);
}

TEST_CASE("a blank module is sensed although it is resumed in the socket of a burn in doubt") {
    Station station(Station::Kind::usb);
    station.set_job(sensed_waveform_step());
    station.set_faults({"removed-in-burn"});
    REQUIRE(station.run_job().exit_code == 7);
    station.set_faults({""});
    station.insert();
    station.bench.site().module.vcom = Millivolts{-500};
    CHECK(cause_of(station.run_job({"--resume"})) == "vcom-out-of-limits");
}

TEST_CASE("a resumed gang does not burn over the finished VCOM in another socket", "[threads]") {
    Station station(Station::Kind::simulated, 2);
    station.set_job("[[step]]\ndo = 'program-vcom-otp'\nvolts = -1.6\n");
    REQUIRE(station.run_job({"--socket", "A"}).exit_code == 0);
    station.set_job("[[step]]\ndo = 'program-vcom-otp'\nvolts = -1.9\n");
    REQUIRE(
        station
            .run_job({"--socket", "B", "--sim-fault", each_of({"removed-in-burn=36", "removed-in-burn=2A"})})
            .exit_code == 7);
    const Bytes finished = slurp_bytes(station.module(0) / "vcom.bin");

    CHECK(of_units(station.run_job({"--resume", "--socket", "A"}), "outcome") == Words{"refused"});
    CHECK(of_units(station.run_job({"--resume"}), "outcome") == Words{"refused", "pass"});
    CHECK(of_units(station.run_job({"--resume"}), "outcome") == Words{"refused", "pass"});
    CHECK(slurp_bytes(station.module(0) / "vcom.bin") == finished);
}

TEST_CASE("a resumed gang leaves alone a finished unit in the socket of an older doubt", "[threads]") {
    Station station(Station::Kind::simulated, 2);
    REQUIRE(station.run_job({"--socket", "A"}).exit_code == 0);
    station.insert();
    station.set_job("first_serial = 3\n" + id_step);
    cut_burn_short(station, {"--socket", "A"});
    station.insert();
    REQUIRE(station.run_job({"--socket", "A"}).exit_code == 0);
    station.insert("L7000001");
    cut_burn_short(station, {"--socket", "B"});
    CHECK(of_units(station.run_job({"--resume"}), "outcome") == Words{"refused", "pass"});
    CHECK(station.id_in(0) == "L7000001");
}

TEST_CASE("each resume settles the burns of one module and no more") {
    Station station(Station::Kind::simulated);
    station.set_job(waveform_step());
    cut_burn_short(station);
    station.insert();
    cut_burn_short(station);
    cut_burn_short(station, {"--resume"});
    REQUIRE(units_in_doubt_at(station) == 3);
    CHECK(station.run_job({"--resume"}).exit_code == 0);
    CHECK(units_in_doubt_at(station) == 1);
}

TEST_CASE("a resume that could mean either of two labels is refused") {
    Station station(Station::Kind::simulated);
    station.set_job(waveform_step());
    for (const char* label : {"SN1", "SN2"}) {
        station.insert();
        cut_burn_short(station, {"--unit", label});
    }
    CHECK(cause_of(station.run_job({"--resume"})) == "resume-unclear");
    CHECK(station.run_job({"--resume", "--unit", "SN2"}).exit_code == 0);
    CHECK(station.run_job().exit_code == 0);
    CHECK_THAT(station.run_job().err, contains("label 'SN1'") && !contains("label 'SN2'"));
}

TEST_CASE("resume in a step has the limits of the flag") {
    Station station(Station::Kind::simulated);
    station.set_job("[[step]]\ndo = 'program-user-id'\ntext = '{label}'\nresume = true\n");
    station.insert("SN000001");
    const Ran ran =
        station.run_job(each_of({Words{"--scan"}, Words{"--scan", "--units", "1"}}), "SN000003\n");
    CHECK(ran.exit_code == 2);
    CHECK_THAT(ran.err, contains("resume = true"));
    CHECK(station.id_in() == "SN000001");
}

TEST_CASE("resume does not burn over what the ledger has verified") {
    Station station(Station::Kind::simulated);
    const auto burn = [&](const Words& words) { return station.command(words + Words{"--yes", "--json"}); };
    const auto [first, second] = each_row<Words, Words>(
        {{{"program-user-id", "--text", "L7000001"}, {"program-user-id", "--text", "L7000003"}},
         {{"program-vcom-otp", "--volts", "-1.6", "--unit", "SN1"},
          {"program-vcom-otp", "--volts", "-1.8", "--unit", "SN1"}}});
    REQUIRE(burn(first).exit_code == 0);
    const Ran ran = burn(second + Words{"--resume"});
    CHECK(cause_of(ran) == "otp-conflict");
    CHECK_THAT(ran.err, contains("does not burn over what the ledger has verified"));
    CHECK(burn(first).result()["burned"] == false);
}

TEST_CASE("resume does not burn over an ID that a job has passed") {
    Station station(Station::Kind::simulated);
    station.insert("L7000001");
    station.set_job(vci_step);
    REQUIRE(station.run_job().exit_code == 0);
    CHECK(station.command({"program-user-id", "--text", "L7000003", "--resume", "--yes"}).exit_code == 5);
}

TEST_CASE("a finished unit is not taken for one in doubt that a label or a socket could name", "[threads]") {
    Station station(Station::Kind::simulated, 2);
    REQUIRE(station.run_job({"--socket", "A"}).exit_code == 0);
    station.insert();
    station.set_job("first_serial = 3\n" + id_step);
    const bool labelled = each_of({true, false});
    cut_burn_short(station, labelled ? Words{"--socket", "A", "--unit", "SN3"} : Words{"--socket", "A"});
    cut_burn_short(station, {"--socket", "B"});
    station.insert("L7000001");
    const Ran ran = station.run_job(labelled ? Words{"--resume", "--socket", "A"} : Words{"--resume"});
    CHECK(of_units(ran, "outcome").at(0) == "refused");
    CHECK(station.id_in() == "L7000001");
}

TEST_CASE("a burn in doubt lets a verified ID be burned on only to the ID that it wanted") {
    Station station(Station::Kind::simulated);
    const auto burn = [&](const char* id, const Words& more) {
        return station.command(Words{"program-user-id", "--text", id, "--yes"} + more).exit_code;
    };
    REQUIRE(burn("L7000001", {"--unit", "SN1"}) == 0);
    station.insert();
    REQUIRE(burn("L7000003", {"--sim-fault", "removed-in-burn"}) == 7);
    station.insert("L7000001");
    CHECK(burn("L7000007", {"--resume"}) == 5);
    CHECK(burn("L7000003", {"--resume", "--unit", "SN1"}) == 5);
    CHECK(burn("L7000003", {"--resume"}) == 0);
}

}  // namespace epd::test
