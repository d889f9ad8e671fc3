// What real modules are reported to do, and no datasheet says.
#include <fmt/core.h>

#include "tests/cli/modules/support.hpp"

namespace epd::test {

TEST_CASE("a slow booster is not taken for a waveform") {
    const auto [chip, fixture] =
        each_row<std::string, std::string>({{"ssd1680", "sim"}, {"ssd1680", "ft232h"}, {"ssd1681", "sim"}});
    CAPTURE(chip);
    Rig rig({.panel = chip, .fixture = fixture, .traits = {"slow-booster", "load-hidden", "no-0x33"}});
    fails(rig, words("draw --pattern card"), 6, "there is no LUT", "--lut");
    seed(rig, "waveform.bin", plain_image(chip));
    CHECK(passes(rig, words("draw --pattern card")).at("refresh_ms") > 95 + 140);
}

TEST_CASE("a refresh of 90 s is waited for even if its waveform cannot be read") {
    Rig rig({.fixture = "sim",
             .traits = each_of<Words>({{"long-refresh"}, {"long-refresh", "load-hidden", "no-0x33"}})});
    seed(rig, "waveform.bin", plain_image("ssd1680"));
    CHECK(passes(rig, words("draw --pattern card")).at("refresh_ms") > 90'000);
    passes(rig, words("raw 18=80 22=F7 20"));
}

TEST_CASE("a refresh that outlasts its timeout names the key and does not doubt the module's seat") {
    Rig rig({.panel = toml_file("chip = 'ssd1680'\nrefresh_timeout_ms = 100"), .fixture = "sim"});
    seed(rig, "waveform.bin", plain_image("ssd1680"));
    const Json json = fails(rig, words(each_of({"draw --pattern card", "raw 18=80 22=F7 20"})), 4,
                            "BUSY stayed high for 0.1 s", "refresh_timeout_ms");
    CHECK_THAT(json.dump(), !contains("seated"));
}

TEST_CASE("the status byte twice is no CRC and that is found before any burn") {
    const auto [chip, twice] =
        each_row<std::string, std::string>({{"ssd1675a", "2121"}, {"ssd1680", "0101"}});
    Rig rig({.panel = chip,
             .fixture = "sim",
             .traits = each_of<Words>({{"crc-is-status"}, {"crc-is-status", "load-hidden", "no-0x33"}})});
    REQUIRE(passes(rig, words("raw 35/2")).at("replies") == Words{twice});
    fails(rig, {"crc"}, 6, "gives no CRC");
    fails(rig, {"crc", "--expect", twice}, 6, "gives no CRC");
    fails(rig, burn_image(plain_image(chip), "--assume-blank --yes --expect-crc " + twice), 6,
          "gives no CRC");
    CHECK(rig.count("VPP on") == 0);
}

TEST_CASE("a module that obeys and never replies is pointed to SDO") {
    Rig rig({.panel = "ssd1677", .fixture = each_of({"ft232h", "sim"}), .traits = {"sdo-apart"}});
    fails(rig, {"status"}, 4, "no module answers", "SSD1677 replies on SDO");
    fails(rig, {"doctor"}, 3, "obeys commands", "SSD1677 replies on SDO");
    CHECK_THAT(rig.run({"identify"}).err, contains("SDO"));
}

TEST_CASE("SSD1677 gets a soft start unless the profile has its own") {
    const auto [key, sent] = each_row<std::string, std::string>(
        {{"", "0C AE C7 C3 C0 40"}, {"booster = 'AE C7 C3 C0 80'", "0C AE C7 C3 C0 80"}});
    Rig rig(
        {.panel = toml_file("chip = 'ssd1677'\n" + key), .fixture = "sim", .traits = {"needs-soft-start"}});
    passes(rig, {"detect-hv"});
    CHECK(rig.count("0C") == 1);
    CHECK(rig.count(sent) == 1);
    // With none, this chip's voltages do not come up.
    CHECK(passes(rig, words("raw 22=C0 20 14=00 2F/1")).at("replies") == Words{"21"});
}

TEST_CASE("another maker's name for a chip is answered with the chip to try") {
    const auto [name, chip] = each_row<std::string, std::string>(
        {{"il3820", "ssd1608"}, {"IL3829", "ssd1607"}, {"il3897", "ssd1675a"}});
    const TempDir home;
    for (const std::string& panel : {toml_file(fmt::format("chip = '{}'", name)), name}) {
        failed({run(program(home, {"status", "--panel", panel, "--fixture", "sim", "--json"}))}, 2, name,
               fmt::format("try '{}'", chip));
    }
}

}  // namespace epd::test
