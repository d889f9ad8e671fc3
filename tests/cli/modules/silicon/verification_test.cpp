// Verifying a waveform on a chip that cannot be dumped.
#include "tests/cli/modules/support.hpp"

namespace epd::test {
namespace {

RigSpec crc_only(const Words& faults = {}) {
    return {.fixture = "sim", .faults = faults, .traits = {"load-hidden", "no-0x33"}};
}

std::string golden_crc() {
    Rig rig(crc_only());
    return fails(rig, burn_image(plain_image("ssd1680"), "--assume-blank --yes"), 7, "was sent")
        .at("result")
        .at("crc");
}

}  // namespace

TEST_CASE("sets show a wrong LUT or VCOM or bound and list what they cannot show") {
    const Words traits =
        each_of({Words{"load-hidden"}, Words{"load-hidden", "load-keeps-lut", "lut-is-set"}});
    const bool whole = traits.size() > 1;
    const Bytes image = plain_image("ssd1680");
    const Words compare{"read-otp", "--compare", binary_file(image)};
    constexpr std::size_t ranges = std::size_t{36} * 159;
    // A LUT, a VCOM, a source voltage, a bound, and a range where the image has none.
    for (const std::size_t offset :
         std::initializer_list<std::size_t>{159 + 5, 158, 155, ranges + 5, ranges + 11}) {
        CAPTURE(traits, offset);
        Rig rig({.fixture = "sim", .traits = traits});
        Bytes held = image;
        held.at(offset) ^= 0x04U;
        seed(rig, "waveform.bin", held);
        const Ran ran = rig.run(compare);
        const bool hidden = offset == 155 && !whole;
        CHECK(ran.exit_code == (hidden ? 0 : 1));
        CHECK((ran.result().at("not_verified").dump().find("source voltages") != std::string::npos) ==
              !whole);
        CHECK(rig.run(burn_image(image)).exit_code == (hidden ? 0 : 5));
        CHECK(rig.count("VPP on") == 0);
    }
}

TEST_CASE("sets of display mode 2 are loaded in that mode") {
    Rig rig({.fixture = "sim", .traits = {"load-hidden"}});
    Bytes image = plain_image("ssd1680");
    passes(rig, words("program-user-id --mode2-sets 1 --yes"));
    passes(rig, burn_image(image));
    image.at(159 + 5) ^= 0x04U;
    fails(rig, {"read-otp", "--compare", binary_file(image)}, 1, "set 1");
}

TEST_CASE("a chip that ignores 0x31 is verified by its sets and has no CRC and no dump") {
    Rig rig({.fixture = "sim", .faults = {"ignore-0x31"}});
    const auto result = passes(rig, burn_image(plain_image("ssd1680")));
    CHECK(result.at("verified_by") == "sets");
    CHECK(result.at("crc").is_null());
    fails(rig, {"crc"}, 6, "no CRC");
    fails(rig, words("read-otp --output golden.bin"), 6, "cannot be dumped", "--compare");
    CHECK_FALSE(exists(rig.home / "golden.bin"));
}

TEST_CASE("a chip that does not answer 0x35 matches no CRC") {
    Rig rig({.fixture = each_of({"sim", "ft232h"}), .traits = {"no-crc"}});
    CHECK(fails(rig, words("crc --expect FFFF"), 6, "no CRC").at("result").at("crc").is_null());
    fails(rig, burn_image(plain_image("ssd1680"), "--expect-crc FFFF --yes"), 6, "no CRC", "--expect-crc");
    CHECK(rig.burned().empty());
}

TEST_CASE("the line passes on a first article's CRC and fails a unit with another") {
    const Words burn =
        burn_image(plain_image("ssd1680"), "--assume-blank --yes --expect-crc " + golden_crc());
    Rig good(crc_only());
    CHECK(passes(good, burn).at("verified_by") == "crc");
    passes(good, burn_image(plain_image("ssd1680"), "--expect-crc " + golden_crc()));
    CHECK(good.count("VPP on") == 0);

    Rig weak(crc_only({"weak-bit"}));
    fails(weak, burn, 1, "the CRC is");
}

TEST_CASE("a first article that had no VPP gives no golden CRC") {
    Rig rig(crc_only({"dead-vpp"}));
    const auto json = fails(rig, burn_image(plain_image("ssd1680"), "--assume-blank --yes"), 7, "was sent");
    CHECK(json.at("result").at("crc").is_null());
    CHECK_THAT(json.at("warnings").dump(), contains("did not change the CRC"));
}

TEST_CASE("a chip that can be read is read in spite of --assume-blank and held to --expect-crc too") {
    Rig rig({.fixture = "sim"});
    fails(rig, burn_image(plain_image("ssd1680"), "--expect-crc 1234 --yes"), 1, "not 1234");
    fails(rig, burn_image(plain_image("ssd1680", 0x20), "--assume-blank --yes"), 5, "another waveform image");
}

TEST_CASE("a labelled unit that read blank after its burn needs the operator's word") {
    Rig rig({.fixture = "sim", .faults = {"dead-vpp"}, .traits = {"load-hidden", "no-crc"}});
    const Bytes image = plain_image("ssd1680");
    fails(rig, burn_image(image, "--unit U1 --yes"), 1, "reads blank", "VPP");
    rig.set_faults({});
    fails(rig, burn_image(image, "--unit U1 --yes"), 5, "cannot show every bit", "--resume");
    passes(rig, burn_image(image, "--unit U1 --resume --yes"));
}

TEST_CASE("no other image is burned over a labelled unit's cut-short one that cannot be read whole") {
    Rig rig({.fixture = "sim", .faults = {"removed-in-burn"}, .traits = {"load-hidden", "no-crc"}});
    Bytes image = plain_image("ssd1680");
    image.at(155) = 0x3C;
    fails(rig, burn_image(image, "--unit U1 --yes"), 7, "began");
    rig.set_faults({});
    Bytes other = image;
    other.at(155) = 0x41;
    fails(rig, burn_image(other, "--unit U1 --resume --yes"), 5, "part of another image");
    passes(rig, burn_image(image, "--unit U1 --yes"));
    CHECK(rig.otp("waveform.bin") == image);
}

TEST_CASE("sets cannot vouch for an image that no temperature selects") {
    Rig rig({.fixture = "sim", .traits = {"load-hidden"}});
    Bytes image = plain_image("ssd1680");
    std::fill(image.end() - 108, image.end(), 0);
    fails(rig, burn_image(image), 6, "no temperature selects");
    fails(rig, {"read-otp", "--compare", binary_file(image)}, 6, "no temperature selects");
}

TEST_CASE("a blank chip that shows nothing is not drawn with a probe's pattern and does not pass") {
    Rig rig({.fixture = "sim", .traits = {"load-hidden", "no-0x33", "load-keeps-lut"}});
    CHECK(fails(rig, words("draw --pattern card"), 6, "there is no LUT").at("result").at("refresh_ms") < 200);
}

TEST_CASE("a mark that did not burn with its data is burned by the next run") {
    Rig rig({.panel = "ssd1607", .fixture = "ft232h-8080", .faults = {"weak-bit=once"}});
    const Bytes image = plain_image("ssd1607");
    CHECK(fails(rig, burn_image(image), 1, "read back wrong").at("error").at("cause") == "verify-failed");
    rig.set_faults({});
    CHECK(passes(rig, burn_image(image)).at("burned") == true);
    CHECK(rig.burned() == OtpFiles{{"options.bin", "10"}, {"waveform.bin", to_hex(image)}});
}

}  // namespace epd::test
