// SSD1607: two banks with flags, no 0x31, and no reading over SPI.
#include "tests/cli/modules/support.hpp"

namespace epd::test {

TEST_CASE("SSD1607 fills its default waveform bank then the spare and then stops") {
    const Bytes first = plain_image("ssd1607", 0x10);
    const Bytes second = plain_image("ssd1607", 0x20);
    Rig rig({.panel = "ssd1607", .fixture = "ft232h-8080"});

    const auto result = passes(rig, burn_image(first));
    CHECK(result.at("slot") == "default");
    CHECK_THAT(result.at("not_verified").dump(), contains("source voltage"));
    CHECK(rig.burned() == OtpFiles{{"options.bin", "10"}, {"waveform.bin", to_hex(first)}});

    fails(rig, burn_image(second), 5, "another waveform image", "--spare");
    CHECK(passes(rig, burn_image(second, "--spare --yes")).at("slot") == "spare");

    fails(rig, burn_image(first, "--spare --yes"), 5, "no slot is left");
    CHECK(rig.count("VPP on") == 0);
    CHECK(passes(rig, burn_image(second)).at("burned") == false);
    CHECK(rig.burned() == OtpFiles{{"options.bin", "30"},
                                   {"waveform.bin", to_hex(first)},
                                   {"waveform-spare.bin", to_hex(second)}});
}

TEST_CASE("SSD1607 fills its default VCOM slot then the spare and then stops") {
    Rig rig({.panel = "ssd1607", .fixture = "ft232h-6800"});
    passes(rig, words("program-vcom-otp --volts -3.36 --yes"));
    CHECK(rig.burned() == OtpFiles{{"options.bin", "40"}, {"vcom.bin", "A800"}});
    passes(rig, words("program-vcom-otp --volts -1.8 --spare --yes"));
    passes(rig, words("program-user-id --waveform-version 5 --yes"));
    fails(rig, words("program-vcom-otp --volts -2 --spare --yes"), 5, "no slot is left");
    CHECK(rig.burned() == OtpFiles{{"options.bin", "C5"}, {"vcom.bin", "A85A"}});
}

TEST_CASE("SSD1607 shows a weak bit in a range or a set through 0x33") {
    Bytes image = plain_image("ssd1607");
    const bool in_range = each_of({true, false});
    CAPTURE(in_range);
    if (!in_range) {
        std::fill(image.begin() + 32, image.end(), 0);
    }
    Rig rig({.panel = "ssd1607", .fixture = "ft232h-8080", .faults = {"weak-bit"}});
    // The flag is there already, or it would be the bit that fails.
    seed(rig, "options.bin", Bytes{0x10});

    fails(rig, burn_image(image), 5, "marked as used", "--resume");
    fails(rig, burn_image(image, "--resume --yes"), 1,
          in_range ? "set 2, as loaded at" : "byte 20 is 08, expected 0A");
    CHECK(rig.count("31") == 0);
    CHECK(is_subset(rig.otp("waveform.bin"), image));
    CHECK(rig.otp("waveform.bin") != image);
    CHECK(to_hex(rig.otp("options.bin")) == "10");
}

TEST_CASE("SSD1607 does not call a waveform burn harmless because it reads blank") {
    const Bytes image = plain_image("ssd1607");
    Rig rig({.panel = "ssd1607", .fixture = "ft232h-8080", .faults = {"dead-vpp", "removed-after-burn=30"}});
    seed(rig, "options.bin", Bytes{0x10});
    // A burn that was cut short would let the unit be finished, were it not for the one after it.
    fails(rig, burn_image(image, "--unit U1 --resume --yes"), 7, "could not be read back");
    rig.set_faults({"dead-vpp"});
    fails(rig, burn_image(image, "--unit U1 --yes"), 1, "reads blank after the burn", "do not resume");

    rig.set_faults({});
    fails(rig, burn_image(image, "--unit U1 --yes"), 5, "failed like that on this unit", "--spare");
    fails(rig, burn_image(image, "--unit U1 --resume --yes"), 5, "failed like that on this unit", "--spare");
    fails(rig, burn_image(image), 5, "cannot tell from this one", "--resume");
    CHECK(rig.burned() == OtpFiles{{"options.bin", "10"}});
    SECTION("the spare bank saves the unit") {
        CHECK(passes(rig, burn_image(image, "--unit U1 --spare --yes")).at("slot") == "spare");
    }
    SECTION("another unit can be resumed") {
        CHECK(passes(rig, burn_image(image, "--unit U2 --resume --yes")).at("slot") == "default");
    }
}

TEST_CASE("SSD1607 is in doubt if the adapter failed in a waveform burn that then reads blank") {
    Rig rig({.panel = "ssd1607", .fixture = "ft232h-8080", .faults = {"dead-vpp"}});
    seed(rig, "options.bin", Bytes{0x10});
    rig.bench().site().injections = {{bench::Fault::timeout, bench::at_event("BURN 30", 1, 4)}};
    fails(rig, burn_image(plain_image("ssd1607"), "--resume --yes"), 7, "was cut short");
}

TEST_CASE("SSD1607 over SPI burns only on the operator's word and ends unverified") {
    const Bytes image = plain_image("ssd1607");
    Rig rig({.panel = "ssd1607", .fixture = each_of({"ft232h", "ch341a-3wire"})});
    fails(rig, burn_image(image), 6, "cannot be read over SPI", "--assume-blank");
    CHECK(rig.events() == Words{});

    for (const Words& command : {burn_image(image, "--assume-blank --yes"),
                                 words("program-vcom-otp --volts -1.8 --assume-blank --yes")}) {
        fails(rig, command, 7, "cannot be read back over SPI", "8080");
        CHECK(rig.violations() == Words{});
    }
    CHECK(rig.burned() ==
          OtpFiles{{"options.bin", "50"}, {"vcom.bin", "5A00"}, {"waveform.bin", to_hex(image)}});
}

TEST_CASE("SSD1607 says what would work in place of what it lacks") {
    Rig rig({.panel = "ssd1607", .fixture = "sim"});
    fails(rig, words("temperature --sensor internal"), 6, "no internal temperature sensor",
          "--sensor external");
    fails(rig, words("sleep --mode 2"), 6, "one sleep mode", "--mode 1");
    fails(rig, words("draw --pattern black --window 0,0,8,8"), 6, "no partial display mode", "--lut");
}

TEST_CASE("SSD1607 senses at its own set's source voltage") {
    Rig rig({.panel = "ssd1607", .fixture = "sim"});
    seed(rig, "waveform.bin", plain_image("ssd1607"));
    passes(rig, words("vcom-sense --seconds 1"));
    saw(rig, "04|...|1A|22 90|20|...|32|...|2C 00|22 40|20|...|28");
}

TEST_CASE("SSD1607 says that it cannot see a change of the source voltage alone") {
    Rig rig({.panel = "ssd1607", .fixture = "sim"});
    Bytes image = plain_image("ssd1607");
    passes(rig, burn_image(image));
    image.at(30) ^= 0x02U;
    const Ran ran = rig.run_text(burn_image(image, "--spare --yes"));
    CHECK_THAT(ran.out, contains("as far as it can be read"));
    CHECK_THAT(ran.err, contains("--spare was not used"));
}

}  // namespace epd::test
