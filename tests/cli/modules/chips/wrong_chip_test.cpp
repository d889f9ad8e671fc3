// A module whose chip is not the profile's, met by work that burns nothing.
#include <fmt/core.h>

#include "tests/cli/modules/support.hpp"

namespace epd::test {
namespace {

/// Each of `steps` is a command and any keys of its own.
Words job_of_steps(const Words& steps, const std::string& sim_chip = "") {
    std::string text = "name = 'incoming'";
    for (const std::string& step : steps) {
        text += "\n[[step]]\ndo = " + step;
    }
    return Words{"run", toml_file(text), "--yes"} +
           (sim_chip.empty() ? Words{} : Words{"--sim-chip", sim_chip});
}

Json only_unit_of(const Ran& ran) {
    return ran.result().at("units").at(0);
}

}  // namespace

TEST_CASE("a job that only reads refuses another chip and names it") {
    const auto [chip, title] = each_row<std::string, std::string>({{"ssd1681", "SSD1681"},
                                                                   {"ssd1683", "SSD1683"},
                                                                   {"ssd1680a", "SSD1680A"},
                                                                   {"ssd1675a", "SSD1675A"},
                                                                   {"ssd1677", "SSD1677"}});
    const std::string step = each_of({"'detect-vci'", "'read-otp'", "'raw'\nfile = ['2F/1']"});
    CAPTURE(chip, step);
    Rig rig({.fixture = "sim"});
    const Ran ran = rig.run(job_of_steps({step}, chip));
    CHECK(ran.exit_code == 5);
    const Json error = only_unit_of(ran).at("error");
    CHECK(error.at("cause") == "wrong-chip");
    CHECK_THAT(error.at("message").get<std::string>(), contains("it answers as " + title));
}

TEST_CASE("a job checks the chip once for each unit") {
    Rig rig({.fixture = "sim"});
    const Ran ran = rig.run(job_of_steps({"'status'", "'read-otp'", "'crc'", "'init'"}) + words("--units 2"));
    CHECK(ran.exit_code == 0);
    CHECK(rig.count("33") == 2);
    CHECK_THAT(ran.out, !contains("not checked") && !contains("chip_checked"));
}

TEST_CASE("force_chip in any step makes the refusal of another chip a warning") {
    const Words steps = each_of<Words>({{"'status'\nforce_chip = true", "'detect-hv'"},
                                        {"'status'", "'detect-hv'\nforce_chip = true"},
                                        {"'status'", "'program-user-id'\nhex = '5A'\nforce_chip = true"},
                                        {"'program-user-id'\nhex = '5A'", "'status'\nforce_chip = true"}});
    Rig rig({.fixture = "sim"});
    const Ran ran = rig.run(job_of_steps(steps, "ssd1681"));
    CHECK(ran.exit_code == 0);
    CHECK_THAT(only_unit_of(ran).at("steps").dump(), contains("it answers as SSD1681"));
}

TEST_CASE("a job says that the chip was not checked where it cannot be") {
    const auto [panel, fixture, traits] =
        each_row<std::string, std::string, Words>({{"ssd1680", ftdi_fixture("readback = false"), {}},
                                                   {"ssd1608", "ft232h", {}},
                                                   {"ssd1675a", "sim", {"no-0x33"}}});
    CAPTURE(panel);
    Rig rig({.panel = panel, .fixture = fixture, .traits = traits});
    const Ran ran = rig.run(job_of_steps({"'init'"}));
    CHECK(ran.exit_code == 0);
    const Json step = only_unit_of(ran).at("steps").at(0);
    CHECK(step.at("result").at("chip_checked") == false);
    CHECK_THAT(step.at("warnings").dump(), contains("the chip was not checked"));
}

TEST_CASE("no command blames the wires for another chip") {
    const std::string chip = each_of({"ssd1675a", "ssd1681", "ssd1680a", "ssd1683"});
    CAPTURE(chip);
    Rig rig({.fixture = toml_file(fmt::format("adapter = 'sim'\n[sim]\nchip = '{}'", chip))});
    for (const char* command : {"read-otp", "read-lut", "crc", "vcom-sense"}) {
        CHECK(fails(rig, {command}, 5, "it answers as", "--force-chip").at("error").at("cause") ==
              "wrong-chip");
        const Ran forced = rig.run({command, "--force-chip"});
        CHECK_THAT(forced.json().at("warnings").dump(), contains("the chip is not the SSD1680"));
        CHECK_THAT(forced.err, !contains("wires"));
    }
    const Ran initialised = rig.run({"init"});
    CHECK(initialised.exit_code == 0);
    CHECK_THAT(initialised.err, contains("does not look like the profile's SSD1680"));
    CHECK_THAT(rig.run(words("temperature --force 20.5")).err, !contains("wires"));
}

TEST_CASE("draw warns of a chip whose rows are as wide as the profile's after a reset") {
    Rig rig({.fixture = "sim"});
    CHECK_THAT(
        rig.run({"draw", "--pattern", "card", "--lut", example_set("ssd1680"), "--sim-chip", "ssd1681"}).err,
        contains("its RAM does not hold 176x296 pixels"));
}

TEST_CASE("one bad cell in the last row is a fault of the RAM and no other chip") {
    Rig rig({.fixture = "sim", .faults = {fmt::format("stuck-ram={}", 295 * 22 + each_of({0, 1, 2, 3}))}});
    CHECK(only_unit_of(rig.run(job_of_steps({"'ram-test'"}))).at("error").at("cause") == "ram-faulty");
}

TEST_CASE("a chip of 384 gates is never named or burned as SSD1681") {
    Rig rig({.panel = "ssd1681",
             .fixture = each_of({"sim", "ft232h"}),
             .traits = each_of<Words>({{"384-gates"}, {"384-gates", "no-0x33", "read-stays"}})});
    fails(rig, words("program-user-id --text A --yes"), 5, "it answers as SSD1685");
    CHECK(rig.count("VPP on") == 0);
    const Json found = passes(rig, {"identify"});
    CHECK(found.at("chip").is_null());
    CHECK(found.at("candidates").empty());
    CHECK(fails(rig, {"doctor"}, 5, "384 rows").at("result").at("chip_found").is_null());

    Rig other({.fixture = "sim", .traits = {"384-gates"}});
    const Json json = fails(other, words("read-otp --sim-chip ssd1681"), 5, "it answers as SSD1685");
    CHECK_THAT(json.dump(), !contains("SSD1681"));
}

}  // namespace epd::test
