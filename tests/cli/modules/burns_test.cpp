// The rules that every burn keeps: plans, reruns, slots and merged registers.
#include "tests/cli/modules/support.hpp"

namespace epd::test {

TEST_CASE("a dry run never switches VPP on and a rerun burns nothing") {
    const Words command =
        each_of({burn_image(plain_image("ssd1680"), ""),
                 Words{"program-vcom-otp", "--lut", example_set("ssd1680"), "--seconds", "1"},
                 words("program-vcom-otp --volts -2"), words("program-user-id --text L7"),
                 words("program-init-otp --hex 01020304")});
    const auto with = [&](const std::string& flags) {
        Words all = words(flags);
        all.insert(all.begin(), command.begin(), command.end());
        return all;
    };
    Rig rig;
    CHECK_THAT(passes(rig, with("--dry-run --yes")).at("plan").dump(), contains("evidence: derived"));
    CHECK(rig.count("2D") > 0);
    CHECK(rig.count("VPP on") == 0);
    CHECK(rig.burned().empty());

    CHECK(passes(rig, with("--yes")).at("burned") == true);
    const OtpFiles burned = rig.burned();
    CHECK(burned.size() == 1);

    CHECK(passes(rig, command).at("burned") == false);
    CHECK(rig.count("VPP on") == 0);
    CHECK(rig.burned() == burned);
}

TEST_CASE("resume finishes a burn whose bits are a subset and no other") {
    const Bytes image = plain_image("ssd1675a", 0x50);
    Rig rig({.panel = "ssd1675a", .fixture = "sim"});
    seed(rig, "waveform.bin", plain_image("ssd1675a", 0x10));
    seed(rig, "user-id.bin", Bytes{0xC0});
    seed(rig, "vcom.bin", Bytes{0x40});

    fails(rig, burn_image(image), 5, "already holds", "--resume");
    fails(rig, burn_image(plain_image("ssd1675a", 0x40), "--resume --yes"), 5, "already holds");
    fails(rig, words("program-user-id --hex 8AFE --resume --yes"), 5, "already holds");
    fails(rig, words("program-vcom-otp --volts -1 --resume --yes"), 5, "already holds");

    passes(rig, burn_image(image, "--resume --yes"));
    passes(rig, words("program-user-id --hex CAFE --resume --yes"));
    passes(rig, words("program-vcom-otp --volts -1.8 --resume --yes"));
    CHECK(rig.burned() == OtpFiles{{"waveform.bin", to_hex(image)},
                                   {"user-id.bin", "CAFE0000000000000000"},
                                   {"vcom.bin", "4800"}});
}

TEST_CASE("VCOM takes the default slot then the spare only when told and then stops") {
    const std::string chip = each_of({"ssd1680", "ssd1675a", "ssd1619a"});
    CAPTURE(chip);
    Rig rig({.panel = chip, .fixture = "sim"});
    seed(rig, "waveform.bin", plain_image(chip));
    CHECK(passes(rig, words("program-vcom-otp --volts -3 --spare --yes")).at("slot") == "default");

    fails(rig, words("program-vcom-otp --min -2.5 --max -1.0 --yes"), 5, "holds a VCOM of -3 V", "--spare");
    CHECK(rig.count("VPP on") == 0);

    CHECK(passes(rig, words("program-vcom-otp --min -2.5 --max -1.0 --spare --yes")).at("slot") == "spare");
    saw(rig,
        "28|...|VPP on|RESET|...|37 80|...|36|...|VPP off|RESET|...|2D|...|"
        "VPP on|RESET|...|37 80|...|36|...|VPP off|...|28|...|VPP on|2A");
    CHECK(passes(rig, {"read-otp"}).at("vcom_volts") == -1.8);

    fails(rig, words("program-vcom-otp --volts -1.2 --spare --yes"), 5, "no slot is left");
    CHECK(to_hex(rig.otp("vcom.bin")) == "7848");
}

TEST_CASE("a spare selection that does not burn keeps the data off the used slot") {
    Rig rig({.fixture = "sim", .faults = {"weak-bit=once"}});
    seed(rig, "vcom.bin", Bytes{0x50, 0x00});
    fails(rig, words("program-vcom-otp --volts -1.8 --spare --yes"), 1, "changed no bit");
    CHECK(rig.burned() == OtpFiles{{"vcom.bin", "5000"}});
}

TEST_CASE("0x36 gets both of its registers whole with the present contents merged in") {
    const Words faults = each_of({Words{}, Words{"registers-read-otp"}});
    CAPTURE(faults);
    Rig rig({.panel = "ssd1675a", .faults = faults});
    seed(rig, "vcom.bin", Bytes{0x50});

    passes(rig, words("program-user-id --waveform-version ABCD --yes"));
    const Ran ran = rig.run(words("program-user-id --hex CAFE --yes"));
    CHECK(ran.exit_code == 0);
    CHECK(ran.json().at("warnings").size() == faults.size());
    saw(rig, "37 00 00 00 00 00 AB CD|...|38 CA FE 00 00 00 00 00 00 00 00|...|36");

    passes(rig, words("program-vcom-otp --volts -1.8 --spare --yes"));
    saw(rig, "37 80 00 00 00 00 AB CD|...|38 CA FE 00 00 00 00 00 00 00 00|...|36");
    CHECK(rig.burned() == OtpFiles{{"options.bin", "8000000000ABCD"},
                                   {"user-id.bin", "CAFE0000000000000000"},
                                   {"vcom.bin", "5048"}});
}

TEST_CASE("display-mode and ping-pong and version bits land where the command table of 0x37 has them") {
    const auto [chip, sets, ping_pong, version, cells] =
        each_row<std::string, std::string, std::string, std::string, std::string>({
            {"ssd1680", "1,8,35", "mode2", "01020304", "00020100004801020304"},
            {"ssd1675a", "0,24", "both", "ABCD", "00010000C1ABCD"},
        });
    Rig rig({.panel = chip, .fixture = "sim"});
    passes(rig, {"program-user-id", "--mode2-sets", sets, "--ping-pong", ping_pong, "--waveform-version",
                 version, "--yes"});
    CHECK(rig.burned() == OtpFiles{{"options.bin", cells}});

    const auto read = passes(rig, {"read-otp"});
    CHECK(read.at("mode2_sets") == sets);
    CHECK(read.at("ping_pong") == ping_pong);
    CHECK(read.at("waveform_version") == version);
    fails(rig, words("program-user-id --mode2-sets 2 --yes"), 5, "display-mode bits");
}

TEST_CASE("the initial code is staged and burned and verified like any other field") {
    Rig rig;
    passes(rig, words("program-init-otp --hex 01020304 --yes"));
    saw(rig,
        "VPP on|RESET|12|22 80|20|09 01 02 03 04|0A|...|08|BURN 08|BURN END|22 01|20|VPP "
        "off|RESET|12|...|0A");
    fails(rig, words("program-init-otp --hex 01020305 --yes"), 5, "already holds initial code 01020304");
    fails(rig, words("program-init-otp --hex 0102 --yes"), 2, "not an initial code", "4 bytes");
    CHECK(rig.burned() == OtpFiles{{"init-code.bin", "01020304"}});
}

}  // namespace epd::test
