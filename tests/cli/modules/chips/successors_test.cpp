// What is new with the later chips: siblings of one size, burns that are withheld, and pairs on one chip
// select.

#include "core/chips/chip.hpp"
#include "core/image/patterns.hpp"
#include "tests/cli/modules/support.hpp"
#include "tests/transports/sim/replay.hpp"

namespace epd::test {
namespace {

Ran with_no_panel(const TempDir& home, const std::string& line) {
    return {run(program(home, words(line + " --fixture sim --json")))};
}

}  // namespace

TEST_CASE("no chip is burned with the profile of another") {
    const auto [profile, module] = each_row<std::string, std::string>({{"ssd1680", "ssd1680a"},
                                                                       {"ssd1680a", "ssd1680"},
                                                                       {"ssd1619a", "ssd1683"},
                                                                       {"ssd1683", "ssd1619a"},
                                                                       {"ssd1675a", "ssd1675b"},
                                                                       {"ssd1675b", "ssd1675a"},
                                                                       {"ssd1680", "ssd1681"},
                                                                       {"ssd1681", "ssd1680"},
                                                                       {"ssd1680", "ssd1677"},
                                                                       {"ssd1677", "ssd1683"},
                                                                       {"ssd1607", "ssd1608"},
                                                                       {"ssd1608", "ssd1607"}});
    CAPTURE(profile, module);
    Rig rig({.panel = profile, .fixture = "sim"});
    fails(rig, words("program-vcom-otp --volts -1.8 --yes --sim-chip " + module), 5,
          "it answers as " + std::string(chip_named(module).title), "identify");
    CHECK(rig.count("VPP on") == 0);
}

TEST_CASE("a sibling that hides its LUT is told by its temperatures or else the plan warns") {
    Rig newer({.fixture = "sim", .traits = {"no-0x33"}});
    fails(newer, words("program-user-id --text A --yes --sim-chip ssd1680a"), 5, "whole degrees");
    Rig rig({.panel = "ssd1675a", .fixture = "sim", .traits = {"no-0x33"}});
    CHECK_THAT(passes(rig, words("program-user-id --text A --dry-run")).at("plan").dump(),
               contains("cannot be told from an SSD1675B"));
}

TEST_CASE("another chip is not blamed on the wires or the unit") {
    const auto [line, module] = each_row<std::string, std::string>({{"doctor", "ssd1677"},
                                                                    {"status", "ssd1677"},
                                                                    {"ram-test", "ssd1677"},
                                                                    {"ram-test", "ssd1681"},
                                                                    {"draw --pattern card", "ssd1680a"}});
    Rig rig({.fixture = "sim"});
    fails(rig, words(line + " --sim-chip " + module), 5, std::string(chip_named(module).title));
}

TEST_CASE("a plan warns of a set that SSD1683 would run in the wrong layout") {
    Rig rig({.panel = "ssd1683", .fixture = "sim"});
    CHECK_THAT(rig.run({"program-ws-otp", example_bank("ssd1683"), "--yes"}).err, !contains("laid out"));
    CHECK_THAT(rig.run(words("program-user-id --mode2-sets 1 --yes")).err,
               contains("set 1 looks laid out for display mode 1"));
    CHECK_THAT(rig.run({"program-ws-otp", example_bank("ssd1683"), "--dry-run"}).err,
               contains("will run it in mode 2"));
}

TEST_CASE("a burn that cannot be made safely says why and the others work") {
    const auto [panel, reason] =
        each_row<std::string, std::string>({{"ssd1681", "plane of 5000"}, {"ssd1608", "rows of 25 bytes"}});
    Rig rig({.panel = panel, .fixture = "sim"});
    fails(rig, {"program-ws-otp", example_bank(panel), "--yes"}, 6, reason);
    CHECK(passes(rig, {"program-vcom-otp", "--lut", example_bank(panel), "--yes"}).at("vcom_volts") == -1.8);
}

TEST_CASE("every opcode that could burn is refused by hand") {
    const auto [chip, opcode] = each_row<std::string, std::string>({{"ssd1683", "16"},
                                                                    {"ssd1683", "17=30"},
                                                                    {"ssd1683", "97=30"},
                                                                    {"ssd1680", "B0"},
                                                                    {"ssd1607", "AA"}});
    Rig rig({.panel = chip, .fixture = "sim"});
    fails(rig, {"raw", opcode}, 2, "burns OTP");
    const std::string panel = toml_file("chip = '" + chip + "'\ninit = ['" + opcode + "']");
    failed({run(program(rig.home, {"init", "--panel", panel, "--fixture", "sim", "--json"}))}, 2,
           "burns OTP");
}

TEST_CASE("a pair on one chip select draws and is never burned") {
    const std::string panel = each_of<std::string>(
        {std::string("gdey0579t93"),
         toml_file("chip = 'ssd1680'\nchips = 2\npair = 'opcodes'\nwidth = 300\nheight = 40")});
    Rig rig({.panel = panel, .fixture = "sim"});
    seed(rig, "waveform.bin", plain_image(panel == "gdey0579t93" ? "ssd1683" : "ssd1680"));
    passes(rig, words("draw --pattern card"));
    const Picture shown = picture_in(rig.module());
    CHECK(shown == make_pattern(Pattern::card, {shown.width(), shown.height()}));
    fails(rig, words("program-user-id --text A --yes"), 6, "share a chip select");
}

TEST_CASE("the largest panel gets the commands of its public driver") {
    Rig rig({.panel = "gdem133t91", .fixture = "sim"});
    passes(rig, {"draw", "--pattern", "card", "--lut", example_set("ssd1677")});
    saw(rig, "01 A7 02 00|...|0C AE C7 C3 C0 80|...|44 00 00 BF 03|45 00 00 A7 02|4E 00 00|4F 00 00|24");
    CHECK(picture_in(rig.module()) == make_pattern(Pattern::card, {960, 680}));
    passes(rig, {"sleep"});
    saw(rig, "10 03");
}

TEST_CASE("identify names each chip and status needs no panel") {
    const TempDir home;
    for (const Chip& chip : all_chips()) {
        const std::string name(chip.name);
        CAPTURE(name);
        const Json found = with_no_panel(home, "identify --sim-chip " + name).result();
        CHECK(found.at("chip") == name);
        CHECK(found.at("candidates") == Words{name});
        CHECK(std::ranges::count(found.at("panels").get<Words>(), name) == 1);
        CHECK(with_no_panel(home, "doctor --sim-chip " + name).result().at("chip_found") == name);
    }
    REQUIRE(with_no_panel(home, "program-user-id --text L7 --yes --panel gdeq0426t82 --sim-state kept")
                .exit_code == 0);
    for (const std::string command : {"identify", "status", "read-otp"}) {
        const Ran ran = with_no_panel(home, command + " --sim-state kept");
        CHECK(ran.json().at("chip") == "ssd1677");
        CHECK(ran.result().at("user_id_text") == "L7");
    }
}

TEST_CASE("identify breaks no rule at the pins of any chip") {
    const std::string chip = each_of({"ssd1681", "ssd1683", "ssd1675b", "ssd1677"});
    Rig rig({.panel = chip, .traits = {chip == "ssd1681" ? "read-stays" : "lut-is-set"}});
    CHECK(passes(rig, {"identify"}).at("chip") == chip);
    CHECK(rig.count("VPP on") == 0);
}

TEST_CASE("identify never guesses") {
    const TempDir home;
    const Json found = with_no_panel(home, "identify --sim-chip ssd1683 --sim-trait no-0x33").result();
    CHECK(found.at("chip").is_null());
    CHECK(found.at("candidates") == Words{"ssd1619a", "ssd1683"});
    failed(with_no_panel(home, "status --sim-trait no-0x33"), 2, "SSD1680 or SSD1680A", "--panel");
    failed(with_no_panel(home, "identify --sim-fault empty-socket"), 4, "the socket is empty");
    for (const std::string command : {"identify", "doctor"}) {
        failed(with_no_panel(home, command + " --sim-fault other-family"), 4,
               "seems to be of another family");
    }
    CHECK(with_no_panel(home, "identify --sim-chip ssd1607 --sim-trait read-stays")
              .result()
              .at("chip")
              .is_null());
    Rig mute({.panel = "ssd1608"});
    CHECK(mute.run({"identify"}).result().at("candidates") == Words{"ssd1607", "ssd1608"});
}

}  // namespace epd::test
