// Units that look like something they are not: finished ones that resemble a burn cut short, and bad or blank
// ones that resemble a pass.

#include "tests/cli/modules/support.hpp"

namespace epd::test {
namespace {

/// Takes the module out of a simulated rig and puts in one with these OTP files. The ledger stays.
void change_module(const Rig& rig, const std::map<std::string, Bytes>& files) {
    std::filesystem::remove_all(rig.module());
    for (const auto& [file, contents] : files) {
        seed(rig, file, contents);
    }
}

}  // namespace

TEST_CASE("a finished SSD1607 with other ranges is not taken for a burn that was cut short") {
    Rig rig({.panel = "ssd1607", .fixture = "sim", .faults = {"removed-in-burn=30"}});
    const Bytes wanted = plain_image("ssd1607");
    REQUIRE(rig.run(burn_image(wanted)).exit_code == 7);

    Bytes other = wanted;
    other.at(229) ^= 0x01U;  // the upper bound of the last range, by 1 C
    rig.set_faults({});
    change_module(rig, {{"waveform.bin", other}, {"options.bin", {0x10}}});
    fails(rig, burn_image(wanted), 5, "another waveform image");
    CHECK(rig.otp("waveform.bin") == other);
}

TEST_CASE("another station's ID is not taken for part of one that was cut short here") {
    Rig rig({.fixture = "sim", .faults = {"removed-in-burn=36"}});
    REQUIRE(rig.run(words("program-user-id --text L7000003 --yes")).exit_code == 7);

    const Bytes theirs{'L', '7', '0', '0', '0', '0', '0', '1', 0, 0};
    rig.set_faults({});
    change_module(rig, {{"user-id.bin", theirs}});
    fails(rig, words("program-user-id --text L7000003 --yes"), 5, "L7000001");
    CHECK(rig.otp("user-id.bin") == theirs);
}

TEST_CASE("resume senses again over a VCOM of which the ledger knows nothing") {
    // The simulated panel senses as 0x48.
    const auto [stored, exit_code, after] = each_row<int, int, int>({
        {0x40, 0, 0x48},  // part of it
        {0x47, 0, 0x47},  // finished, and one step off
        {0x30, 5, 0x30},  // neither
    });
    Rig rig({.fixture = "sim"});
    seed(rig, "vcom.bin", Bytes{low_byte(stored), 0});
    CHECK(rig.run({"program-vcom-otp", "--lut", example_set("ssd1680"), "--resume", "--yes"}).exit_code ==
          exit_code);
    CHECK(rig.otp("vcom.bin").at(0) == after);
}

TEST_CASE("the spare VCOM slot is not spent on the code that is there") {
    Rig rig({.fixture = "sim"});
    const Words command{"program-vcom-otp", "--lut", example_set("ssd1680"), "--spare", "--yes"};
    CHECK(passes(rig, command).at("slot") == "default");
    const nlohmann::json again = passes(rig, command);
    CHECK(again.at("slot") == "default");
    CHECK(again.at("burned") == false);
    CHECK(rig.burned() == OtpFiles{{"vcom.bin", "4800"}});
}

TEST_CASE("a low VCI does not pass because one command was garbled") {
    for (std::uint32_t seed = 1; seed <= 24; ++seed) {
        Rig rig({.faults = {"low-vci"}});
        // From the start of the booster on, the first data to go out is the detector's.
        rig.bench().site().injections = {{bench::Fault::flip_to_module, bench::at_event("20", 1, 1), seed}};
        CAPTURE(seed);
        CHECK(rig.run({"detect-vci"}).exit_code != 0);
        CHECK(rig.count("FLIPPED") == 1);
    }
}

TEST_CASE("a blank module does not have the user ID 000000") {
    Rig rig({.fixture = "sim"});
    fails(rig, words("read-otp --expect-user-id 000000"), 1, "the user ID is 00000000000000000000");
    passes(rig, words("read-otp --expect-user-id 00000000000000000000"));
}

TEST_CASE("nothing is read as a result while BUSY is dead") {
    Rig rig({.fixture = "sim", .faults = {"busy-grounded"}});
    fails(rig, {each_of({"crc", "read-otp", "temperature", "detect-hv"})}, 4, "BUSY never rose");
}

TEST_CASE("a trace or a dump never replaces the ledger") {
    Rig rig({.fixture = "sim"});
    passes(rig, words("program-user-id --text A --yes --ledger records"));
    const std::string before = slurp(rig.home / "records");
    fails(rig, {"read-otp", "--ledger", "records", each_of({"--trace", "--output"}), "records"}, 2, "ledger");
    CHECK(slurp(rig.home / "records") == before);
}

TEST_CASE("SSD1619A's reserved option bytes hide none of its sets") {
    Rig rig({.panel = "ssd1619a", .fixture = "sim"});
    seed(rig, "waveform.bin", plain_image("ssd1619a"));
    seed(rig, "options.bin", Bytes{0x00, 0xFF, 0x11, 0x22, 0x33, 0x00, 0x00});
    passes(rig, words("program-vcom-otp --yes"));
    CHECK(rig.burned().at("vcom.bin") == "4800");
    CHECK(rig.burned().at("options.bin") == "00FF1122330000");
}

TEST_CASE("VCOM is not sensed with a set that a dead sensor chose") {
    Rig rig({.panel = toml_file("chip = 'ssd1680'\nsensor = 'external'"),
             .fixture = "sim",
             .faults = {"no-external-sensor"}});
    fails(rig, {"program-vcom-otp", "--lut", example_bank("ssd1680"), "--yes"}, 1, "no reading",
          "temperature_c");
    CHECK(rig.burned().empty());
    passes(rig, {"program-vcom-otp", "--lut", example_set("ssd1680"), "--yes"});
}

TEST_CASE("a profile's own 0x37 does not undo the selection of the spare VCOM slot") {
    Rig rig({.panel = toml_file("chip = 'ssd1680'\ninit = ['37=00 00 00 00 00 40 00 00 00 00']")});
    seed(rig, "vcom.bin", Bytes{0x34, 0});
    passes(rig, {"program-vcom-otp", "--lut", example_set("ssd1680"), "--seconds", "1", "--spare", "--yes"});
    CHECK(rig.count("37") == rig.count("37 80"));
    CHECK(rig.burned() == OtpFiles{{"options.bin", "80000000000000000000"}, {"vcom.bin", "3448"}});
}

TEST_CASE("a profile's VCOM gives way to the one in the module's own set") {
    Rig rig({.panel = toml_file("chip = 'ssd1680'\nvcom = -2.5"), .fixture = "sim"});
    passes(rig, {"program-ws-otp", example_bank("ssd1680"), "--yes"});
    CHECK(passes(rig, words("draw --pattern white")).at("vcom_source") == "otp");
    CHECK(rig.count("2C 64") == 0);
}

}  // namespace epd::test
