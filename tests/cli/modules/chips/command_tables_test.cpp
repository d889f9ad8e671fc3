// Limits and commands of the pixel controllers that only an unusual profile or a bad sensor meets.
#include <fmt/core.h>

#include "core/image/patterns.hpp"
#include "tests/cli/modules/support.hpp"
#include "tests/transports/sim/replay.hpp"

namespace epd::test {
namespace {

Ran init_with_profile(const std::string& keys) {
    const TempDir home;
    return {run(program(home, {"init", "--panel", toml_file(keys), "--fixture", "sim", "--json"}))};
}

}  // namespace

TEST_CASE("gate_offset starts the scan and the picture at the same gate") {
    const std::string chip = each_of({"ssd1619a", "ssd1680", "ssd1675a"});
    const std::string more = each_of({"", "gates_reversed = true"});
    CAPTURE(chip, more);
    Rig rig({.panel = toml_file(
                 fmt::format("chip = '{}'\nwidth = 96\nheight = 32\ngate_offset = 260\n{}", chip, more))});
    seed_waveform(rig.module(), chip);
    passes(rig, words("draw --pattern card"));
    saw(rig, "01 1F 00 00|0F 04 01|...|45 04 01 23 01|4E 00|4F 04 01|24");
    CHECK(picture_in(rig.module()) == make_pattern(Pattern::card, {96, 32}));

    passes(rig, words("draw --pattern black --window 0,0,96,32 --lut " + example_set(chip)));
    CHECK(picture_in(rig.module()) == make_pattern(Pattern::black, {96, 32}));
}

TEST_CASE("a gate_offset that the chip cannot scan from is refused") {
    failed(init_with_profile("chip = 'ssd1619a'\nheight = 150\ngate_offset = 151"), 2, "300 gates",
           "gate_offset");
    failed(init_with_profile("chip = 'ssd1683'\nheight = 150\ngate_offset = 8"), 2, "no command 0x0F");
}

TEST_CASE("a profile that breaks a limit of the command table is warned of") {
    const auto [chip, keys, limit] = each_row<std::string, std::string, std::string>({
        {"ssd1680", "height = 8", "under the 16 gates"},
        {"ssd1607", "height = 15", "under the 16 gates"},
        {"ssd1677", "height = 200", "under the 300 gates"},
        {"ssd1680", "init = ['01=07 00 00']", "16 to 296 gates"},
        {"ssd1680", "booster = '00 00 00 FF'", "bit 7 set"},
        {"ssd1619a", "booster = '8B 9C 96 4F'", "bits 7 and 6 clear"},
        {"ssd1675a", "booster = '8B 93 96 0F'", "off time of 4 or more"},
        {"ssd1608", "booster = 'D7 56 9D'", "bit 7 set"},
        {"ssd1677", "booster = 'AE C7 C3 C0 00'", "40 or 80"},
        {"ssd1680", "init = ['0C=0B 9C 96 0F']", "bit 7 set"},
        {"ssd1619a", "border = '05'", "bits 3 and 2 clear"},
        {"ssd1619a", "height = 150\ninit = ['0F=4B 00']", "gate_offset = 75"},
        {"ssd1680", "height = 16\nbooster = '84 FF 96 3F'\nborder = '05'\ninit = ['0F=00 00']", ""},
    });
    CAPTURE(chip, keys);
    const Ran ran = init_with_profile(fmt::format("chip = '{}'\n{}", chip, keys));
    CHECK(ran.exit_code == 0);
    const Json warnings = ran.json().at("warnings");
    CHECK(warnings.size() == (limit.empty() ? 0 : 1));
    CHECK_THAT(warnings.dump(), contains(limit));
}

TEST_CASE("the external sensor is pointed at its temperature again after a command") {
    const std::string chip = each_of({"ssd1680", "ssd1607"});
    CAPTURE(chip);
    Rig rig({.panel = chip, .fixture = "sim"});
    CHECK(passes(rig, words("temperature --sensor external --sensor-command 410000")).at("temperature_c") ==
          23);
    saw(rig, "1C 41 00 00|...|1C 00 00 00");

    Rig own({.panel = toml_file(fmt::format("chip = '{}'\ninit = ['22=80', '20', '1C=83 50 00']", chip)),
             .fixture = "sim"});
    passes(own, {"init"});
    saw(own, "1C 83 50 00|...|1C 00 00 00");
}

TEST_CASE("a reading outside the sensor's range fails and a forced temperature does not") {
    const std::string chip = each_of({"ssd1680", "ssd1683", "ssd1607"});
    const auto [celsius, sound] = each_row<int, bool>({{-80, false}, {-45, true}, {95, true}, {110, false}});
    CAPTURE(chip, celsius);
    Rig rig({.panel = chip,
             .fixture = toml_file(fmt::format("adapter = 'sim'\n[sim]\ntemperature_c = {}", celsius))});
    for (const char* command : {"temperature", "status"}) {
        const Json result = sound
                                ? passes(rig, {command})
                                : fails(rig, {command}, 1, "outside its range of -45 C to 95 C").at("result");
        CHECK(result.at("temperature_c") == celsius);
    }
    passes(rig, words("temperature --force 110"));
    if (!sound) {
        fails(rig, {"draw", "--pattern", "card", "--lut", example_bank(chip)}, 1, "outside its range");
        fails(rig, {"program-vcom-otp", "--lut", example_bank(chip), "--yes"}, 1, "outside its range");
        CHECK(rig.burned().empty());
    }
}

TEST_CASE("draw sends the chip to deep sleep before the power goes off") {
    const auto [chip, keys, command] =
        each_row<std::string, std::string, std::string>({{"ssd1680", "", "10 01"},
                                                         {"ssd1680", "readback = false", "10 01"},
                                                         {"ssd1677", "", "10 03"},
                                                         {"ssd1608", "", "10 01"}});
    CAPTURE(chip, keys);
    Rig rig({.panel = chip, .fixture = ftdi_fixture(keys)});
    passes(rig, {"draw", "--pattern", "card", "--lut", binary_file(plain_set(chip))});
    saw(rig, fmt::format("22 C7|20|...|{}|RESET|VCI off", command));
}

TEST_CASE("draw leaves a chip awake that the fixture could not wake") {
    Rig rig({.fixture =
                 toml_file("adapter = 'ftdi'\nbus = 'spi4'\n[pins]\ncs = 'AD3'\ndc = 'AD4'\nbusy = 'AD5'")});
    passes(rig, {"draw", "--pattern", "card", "--lut", binary_file(plain_set("ssd1680"))});
    CHECK(rig.count("22 C7") == 1);
    CHECK(rig.count("10") == 0);
}

TEST_CASE("draw warns that the second chip of a pair that cannot be read may have no waveform") {
    Rig rig({.panel = toml_file("chip = 'ssd1680'\nchips = 2\nwidth = 352\nheight = 32"),
             .fixture = ftdi_fixture("readback = false", "cs2 = 'AC2'")});
    seed_waveform(rig.module(), "ssd1680");
    CHECK_THAT(rig.run(words("draw --pattern card")).json().at("warnings").dump(),
               contains("second chip") && contains("--lut"));
    CHECK_THAT(rig.run({"draw", "--pattern", "card", "--lut", example_set("ssd1680")}).err,
               !contains("second chip"));
    CHECK(picture_in(rig.module()) == make_pattern(Pattern::card, {352, 32}));
}

}  // namespace epd::test
