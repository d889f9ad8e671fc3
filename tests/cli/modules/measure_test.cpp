// The commands that ask the chip something or set a mode, and burn nothing.
#include "tests/cli/modules/support.hpp"

namespace epd::test {

TEST_CASE("status gives what the chip has") {
    Rig rig({.panel = "ssd1675a"});
    seed(rig, "user-id.bin", Bytes{'L', '7'});
    CHECK(passes(rig, {"status"}) == parse_json(R"({"status_byte": 33, "chip_id": 1, "busy": false,
        "user_id": "4C370000000000000000", "user_id_text": "L7", "temperature_c": 23.0})"));
}

TEST_CASE("the supply detectors run with the booster on and fail a bad unit") {
    const auto [chip, hv] = each_row<std::string, std::string>({{"ssd1680", "14 00"}, {"ssd1619a", "14"}});
    Rig rig({.panel = chip, .fixture = "sim", .faults = {"low-vci=2.45"}});
    CHECK(passes(rig, {"detect-vci"}).at("vci_ok") == true);
    saw(rig, "22 C0|20|15 04|2F");
    CHECK(fails(rig, words("detect-vci --level 2.6"), 1, "below 2.6 V").at("result").at("vci_ok") == false);
    saw(rig, "15 07");

    CHECK(passes(rig, {"detect-hv"}).at("hv_ready") == true);
    saw(rig, "22 C0|20|" + hv + "|2F");
    rig.set_faults({"hv-not-ready"});
    CHECK(fails(rig, {"detect-hv"}, 1, "HV is not ready").at("result").at("hv_ready") == false);
}

TEST_CASE("only SSD1680 has a cool-down in its HV detection") {
    const Words command = words("detect-hv --cool-down-ms 30 --cool-down-loops 5");
    Rig ssd1680;
    passes(ssd1680, command);
    saw(ssd1680, "14 25");
    Rig ssd1675a({.panel = "ssd1675a"});
    fails(ssd1675a, command, 6, "no cool-down", "SSD1680");
}

TEST_CASE("vcom-sense measures for the time asked and burns nothing") {
    Rig rig({.fixture = toml_file("adapter = 'sim'\n[sim]\nvcom = -2.125")});
    seed(rig, "waveform.bin", plain_image("ssd1680"));
    const auto result = passes(rig, words("vcom-sense --seconds 3"));
    CHECK(result.at("vcom_code") == 0x55);
    CHECK(result.at("vcom_volts") == -2.125);
    // The set for 23 C is the second.
    saw(rig, "32 11|...|29 42|28");
    fails(rig, words("vcom-sense --min -2 --max -1"), 1, "-2.125 V is outside");
    CHECK(rig.count("VPP on") == 0);
}

TEST_CASE("the temperature comes from either sensor or is forced") {
    Rig rig({.fixture = toml_file("adapter = 'sim'\n[sim]\ntemperature_c = -7")});
    CHECK(passes(rig, {"temperature"}).at("temperature_c") == -7);
    saw(rig, "18 80|22 B1|20|1B");
    CHECK(passes(rig, words("temperature --sensor external --sensor-command 000000")).at("temperature_c") ==
          -7);
    saw(rig, "1C 00 00 00|18 48|22 B1|20|1B");
    CHECK(passes(rig, words("temperature --force -54.875")).at("temperature_c") == -54.875);
    saw(rig, "1A C9 20|1B");

    fails(rig, words("temperature --min 15"), 1, "-7 C is outside");
    rig.set_faults({"no-external-sensor"});
    fails(rig, words("temperature --sensor external"), 1, "no reading", "--sensor");
}

TEST_CASE("sleep leaves the module asleep and powered") {
    const auto [mode, command] = each_row<std::string, std::string>({{"1", "10 01"}, {"2", "10 03"}});
    Rig rig;
    passes(rig, {"sleep", "--mode", mode});
    CHECK(rig.events().back() == command);
    CHECK(rig.bench().results().vci);
}

TEST_CASE("raw sends and reads commands") {
    Rig rig;
    CHECK(passes(rig, words("raw 18=80 22=B1 20 wait=5 1B/2 2F/1")).at("replies") == Words{"1700", "01"});
    saw(rig, "18 80|22 B1|20|1B|2F");
}

TEST_CASE("raw refuses every burn command before it sends anything") {
    const std::string item = each_of({"08", "2A", "2a", "30", "0x36", "36=00", "30/1"});
    Rig rig;
    fails(rig, {"raw", "22=80", "20", item}, 2, "burns OTP", "program commands");
    CHECK(rig.events() == Words{});
}

}  // namespace epd::test
