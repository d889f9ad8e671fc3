// A cascaded pair with two chip selects. Firmware has each chip load its own OTP.
#include <fmt/core.h>

#include "tests/cli/modules/support.hpp"

namespace epd::test {
namespace {

RigSpec pair_of(const std::string& chip = "ssd1680", const Words& traits = {}, bool on_pins = false) {
    return {.panel = toml_file(
                fmt::format("chip = '{}'\nchips = 2\nfirst_width = 64\nwidth = 128\nheight = 32", chip)),
            .fixture = on_pins ? ftdi_fixture("vpp = 'switched'", "cs2 = 'AC2'") : "sim",
            .traits = traits};
}

void seed_second_chip(const Rig& rig, const std::string& file, ByteView contents) {
    std::filesystem::create_directories(rig.module() / "second");
    seed(rig, "second/" + file, contents);
}

bool ledger_has_doubt(Rig& rig) {
    return rig.run(words("program-user-id --text Z --yes --sim-fault empty-socket")).err.find("in doubt") !=
           std::string::npos;
}

}  // namespace

TEST_CASE("the VCOM in the sets of both chips of a pair is held to the limits") {
    const Words burn{"program-ws-otp", example_bank("ssd1680"), "--yes", "--vcom"};
    const Words compare{"read-otp", "--compare", example_bank("ssd1680"), "--any-vcom", "--min", "-2.1",
                        "--max",    "-1.9"};
    Rig rig(pair_of());
    passes(rig, burn + Words{"-2"});
    passes(rig, compare);
    Rig other({.fixture = "sim"});
    passes(other, burn + Words{"-0.5"});
    seed_second_chip(rig, "waveform.bin", other.otp("waveform.bin"));
    CHECK_THAT(fails(rig, compare, 1, "outside the limits").at("error").dump(), contains("second chip"));
}

TEST_CASE("the waveform and its modes are burned into both chips of a pair") {
    const auto [chip, traits, on_pins] =
        each_row<std::string, Words, bool>({{"ssd1680", {}, true},
                                            {"ssd1680", {"load-hidden", "vpp-from-reset"}, false},
                                            {"ssd1675a", {"read-stays"}, false},
                                            {"ssd1683", {}, false}});
    CAPTURE(chip, traits);
    Rig rig(pair_of(chip, traits, on_pins));
    seed(rig, "user-id.bin", Bytes{'P', '1'});
    const Bytes image = plain_image(chip);
    const Words burn = burn_image(image, "--mode2-sets 2 --ping-pong mode2 --yes");
    CHECK_THAT(passes(rig, burn).at("plan").dump(), contains("each chip of the pair") && contains("derived"));
    CHECK(rig.otp("waveform.bin") == image);
    CHECK(rig.otp("second/waveform.bin") == image);
    CHECK(rig.otp("options.bin").at(1) == 0x04);
    CHECK(rig.otp("second/options.bin") == rig.otp("options.bin"));
    CHECK(is_blank(rig.otp("second/user-id.bin")));

    CHECK(passes(rig, burn).at("burned") == false);
    CHECK(passes(rig, {"read-otp", "--compare", binary_file(image), "--mode2-sets", "2"})
              .at("chips_verified") == 2);
}

TEST_CASE("a pair of SSD1607 gets its bank and its mark on both chips") {
    Rig rig(pair_of("ssd1607"));
    passes(rig, burn_image(plain_image("ssd1607")));
    CHECK(rig.otp("second/waveform.bin") == plain_image("ssd1607"));
    CHECK(rig.otp("second/options.bin") == Bytes{0x10});
}

TEST_CASE("a pair is sensed once and both chips get that VCOM") {
    Rig rig(pair_of());
    const Words burn{"program-ws-otp", example_bank("ssd1680"), "--vcom", "sensed", "--yes"};
    passes(rig, burn);
    CHECK(rig.count("28") == 1);
    const Bytes image = rig.otp("waveform.bin");
    CHECK(rig.otp("second/waveform.bin") == image);

    std::filesystem::remove_all(rig.module() / "second");
    passes(rig, burn);
    CHECK(rig.count("28") == 0);
    CHECK(rig.otp("second/waveform.bin") == image);
}

TEST_CASE("a pair whose second chip is blank or has other modes fails and is finished") {
    Rig rig(pair_of());
    const Bytes image = plain_image("ssd1680");
    seed(rig, "waveform.bin", image);
    const Words compare{"read-otp", "--compare", binary_file(image)};
    fails(rig, compare, 1, "the second chip: the waveform differs");
    passes(rig, compare + words("--pair-chip first"));
    const std::string crc = passes(rig, {"crc"}).at("crc");
    fails(rig, {"crc", "--expect", crc}, 1, "the second chip: the CRC is");

    CHECK_THAT(passes(rig, burn_image(image)).at("plan").dump(),
               contains("second chip: burn 3 waveform sets"));
    CHECK(rig.count("BURN 30") == 0);
    passes(rig, compare);

    seed(rig, "options.bin", Bytes{0x00, 0x04});
    fails(rig, compare + words("--mode2-sets 2"), 1, "the second chip");
    passes(rig, words("program-user-id --mode2-sets 2 --yes"));
    passes(rig, compare + words("--mode2-sets 2"));
}

TEST_CASE("another waveform in the second chip refuses a pair before the first is burned") {
    Rig rig(pair_of());
    seed_second_chip(rig, "waveform.bin", plain_image("ssd1680", 0x60));
    fails(rig, burn_image(plain_image("ssd1680")), 5, "the second chip: ");
    CHECK(rig.count("VPP on") == 0);
}

TEST_CASE("a burn of the second chip that was cut short stays in doubt until that chip is finished") {
    Rig rig(pair_of());
    const Bytes image = plain_image("ssd1680");
    const Words burn = burn_image(image, "--unit P7 --yes");
    seed(rig, "waveform.bin", image);
    rig.set_faults({"removed-in-burn"});
    fails(rig, burn, 7, "the second chip: the burn of the waveform began");

    // The first chip, which is right, must not settle it.
    rig.set_faults({"dead-vpp"});
    fails(rig, burn, 1, "the second chip");
    CHECK(ledger_has_doubt(rig));

    rig.set_faults({});
    passes(rig, burn + words("--resume"));
    CHECK(rig.otp("second/waveform.bin") == image);
    CHECK_FALSE(ledger_has_doubt(rig));
}

TEST_CASE("a kill between the burns of a pair is recorded and never passes and is finished") {
    Rig rig(pair_of("ssd1680", {}, true));
    const Bytes image = plain_image("ssd1680");
    const Words burn = burn_image(image, "--unit P8 --yes");
    // The CRC is the last that is asked of the first chip.
    rig.bench().site().injections = {{bench::Fault::sigkill, bench::at_event("34")}};
    REQUIRE(rig.run_text(burn).exit_code != 0);
    rig.bench().site().injections.clear();
    REQUIRE(rig.otp("waveform.bin") == image);
    REQUIRE(is_blank(rig.otp("second/waveform.bin")));

    rig.run(words("report --jsonl record.jsonl"));
    const Json record = parse_json(slurp(rig.home / "record.jsonl"));
    CHECK(record.at("outcome") == "aborted");
    CHECK(record.at("burns").size() == 1);
    CHECK(record.at("burns").at(0).at("result") == "verified");
    fails(rig, {"read-otp", "--compare", binary_file(image)}, 1, "the second chip");
    passes(rig, burn);
    CHECK(rig.otp("second/waveform.bin") == image);
}

TEST_CASE("pair-chip points a command at the second chip") {
    Rig rig(pair_of("ssd1680", {}, each_of({false, true})));
    seed(rig, "user-id.bin", Bytes{'A'});
    seed_second_chip(rig, "user-id.bin", Bytes{'B'});
    seed_second_chip(rig, "waveform.bin", plain_image("ssd1680"));
    CHECK(passes(rig, {"status"}).at("user_id_text") == "A");
    CHECK(passes(rig, words("status --pair-chip second")).at("user_id_text") == "B");
    CHECK(passes(rig, words("crc --pair-chip second")).at("crc") != passes(rig, {"crc"}).at("crc"));
    passes(rig, words("read-otp --pair-chip second --output second.bin"));
    CHECK(slurp_bytes(rig.home / "second.bin") == plain_image("ssd1680"));
    CHECK(passes(rig, words("raw --pair-chip second 2E/1 18=80 22=B1 20 1B/2")).at("replies") ==
          Words{"42", "1700"});
    CHECK(rig.count("22 B1") == 0);
    CHECK(rig.count("second: 22 B1") == 1);
}

TEST_CASE("pair-chip is refused where the second chip has no chip select") {
    Rig single({.fixture = "sim"});
    fails(single, words("status --pair-chip second"), 2, "has one chip");
    Rig shared({.panel = "gdey0579t93", .fixture = "sim"});
    fails(shared, words("status --pair-chip second"), 6, "no chip select of its own", "80 added");
    seed(shared, "waveform.bin", plain_image("ssd1683"));
    CHECK_THAT(shared.run({"read-otp", "--compare", binary_file(plain_image("ssd1683"))}).err,
               contains("its OTP was not checked"));
}

}  // namespace epd::test
