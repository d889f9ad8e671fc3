// What can go wrong on a line: each case's exit code, its message, the OTP afterwards, and VPP being off.
#include "tests/cli/modules/support.hpp"

namespace epd::test {
namespace {

/// How much of `wanted` the cells hold.
std::string share_of(const Bytes& cells, const Bytes& wanted) {
    if (is_blank(cells)) {
        return "none";
    }
    return cells == wanted ? "all" : is_subset(cells, wanted) ? "part" : "something else";
}

}  // namespace

TEST_CASE("a faulty module or jig ends a waveform burn with its own verdict") {
    const auto [fault, code, message, share] = each_row<std::string, int, std::string, std::string>({
        {"empty-socket", 4, "BUSY stayed high", "none"},
        {"busy-stuck", 4, "BUSY stayed high for 2 s during the hardware reset", "none"},
        {"busy-grounded", 4, "BUSY never rose", "none"},
        {"sda-not-returned", 4, "no module answers", "none"},
        {"noisy-link", 3, "the link is unreliable", "none"},
        {"corrupt-staging", 3, "byte 37", "none"},
        {"dead-vpp", 1, "changed no bit: set 0", "none"},
        {"weak-bit", 1, "read back wrong after the burn", "part"},
        {"busy-stuck-in-burn", 7, "was not seen to end", "part"},
        {"removed-in-burn", 7, "the burn of the waveform began", "part"},
        {"removed-after-burn", 7, "could not be read back", "all"},
        {"ignore-0x31-after-burn", 7, "ignored 0x31", "all"},
    });
    const std::string fixture = each_of({"sim", "ft232h"});
    CAPTURE(fault, fixture);
    const Bytes image = plain_image("ssd1675a");
    Rig rig({.panel = "ssd1675a", .fixture = fixture, .faults = {fault}});

    fails(rig, burn_image(image), code, message, code == 7 ? "quarantine" : "");
    CHECK(share_of(rig.otp("waveform.bin"), image) == share);
    CHECK(rig.burned().size() == (share == "none" ? 0U : 1U));
    CHECK(rig.count("VPP on") == (code == 4 || fault == "noisy-link" ? 0 : 1));
    CHECK(rig.count("BURN 30") == (code == 3 || code == 4 ? 0 : 1));

    // With the cause fixed, the same command finishes any unit but a rejected one.
    rig.set_faults({});
    if (fault == "weak-bit") {
        fails(rig, burn_image(image), 5, "another waveform image");
    } else {
        passes(rig, burn_image(image));
        CHECK(rig.otp("waveform.bin") == image);
    }
}

TEST_CASE("a register that was written and did not burn is not taken for burned") {
    const auto [command, file, weak] = each_row<std::string, std::string, std::string>({
        {"program-vcom-otp --volts -1.8 --yes", "vcom.bin", "4000"},
        {"program-user-id --hex CAFE --yes", "user-id.bin", "CAFC0000000000000000"},
        {"program-init-otp --hex 01020307 --yes", "init-code.bin", "01020306"},
    });
    Rig rig({.faults = {"dead-vpp"}});
    fails(rig, words(command), 1, "changed no bit", "VPP");
    CHECK(rig.burned().empty());

    rig.set_faults({"weak-bit"});
    fails(rig, words(command), 1, "read back wrong", "reject");
    CHECK(rig.burned() == OtpFiles{{file, weak}});
}

TEST_CASE("a VCOM out of limits uses up no slot") {
    const auto [chip, fixture] =
        each_row<std::string, std::string>({{"ssd1680", "ft232h"}, {"ssd1607", "ft232h-8080"}});
    const bool spare = each_of({false, true});
    CAPTURE(chip, spare);
    Rig rig({.panel = chip, .fixture = fixture});
    seed(rig, "waveform.bin", plain_image(chip));
    if (spare) {
        passes(rig, words("program-vcom-otp --volts -3 --yes"));
    }
    const OtpFiles before = rig.burned();

    const auto json = fails(rig, words("program-vcom-otp --seconds 1 --min -1.5 --max -1.0 --spare --yes"), 1,
                            "-1.8 V is outside the limits -1.5 V to -1 V");
    CHECK(json.at("result").at("vcom_volts") == -1.8);
    CHECK(rig.count("2A") == 0);
    CHECK(rig.burned() == before);
}

TEST_CASE("another image or ID is refused even where the wanted bits cover it") {
    const auto [mark, id] = each_row<int, std::string>({{0x20, "L7000004"}, {0x10, "L7000001"}});
    CAPTURE(id);
    Rig rig({.panel = "ssd1675a"});
    seed(rig, "waveform.bin", plain_image("ssd1675a", low_byte(mark)));
    passes(rig, {"program-user-id", "--text", id, "--yes"});
    const OtpFiles before = rig.burned();

    fails(rig, burn_image(plain_image("ssd1675a", 0x50)), 5, "already holds another waveform image (set 0");
    CHECK(rig.count("VPP on") == 0);
    fails(rig, words("program-user-id --text L7000003 --yes"), 5, id);
    CHECK(rig.count("VPP on") == 0);
    CHECK(rig.burned() == before);
}

TEST_CASE("a chip that is not the profile's is refused and named") {
    const std::string panel = each_of({"ssd1680", "ssd1675a", "ssd1619a"});
    const auto [chip, title] = each_row<std::string, std::string>(
        {{"ssd1680", "SSD1680"}, {"ssd1675a", "SSD1675A"}, {"ssd1619a", "SSD1619A"}});
    if (chip == panel) {
        return;
    }
    CAPTURE(panel, chip);
    Rig rig({.panel = panel});
    rig.bench().site().module = {.chip = chip};
    for (const Words& command : {burn_image(plain_image(panel)), words("program-user-id --text A --yes")}) {
        fails(rig, command, 5, "like " + title, "--force-chip");
        CHECK(rig.count("VPP on") == 0);
    }
    CHECK(rig.burned().empty());
}

TEST_CASE("force-chip burns another chip with a warning") {
    Rig rig({.panel = "ssd1675a"});
    rig.bench().site().module = {.chip = "ssd1619a"};
    const Ran ran = rig.run(words("program-user-id --hex CAFE --force-chip --yes"));
    CHECK(ran.exit_code == 0);
    CHECK_THAT(ran.err, contains("warning: the chip is not the SSD1675A"));
    CHECK(rig.burned() == OtpFiles{{"user-id.bin", "CAFE0000000000000000"}});
    CHECK_FALSE(rig.vpp_is_on());
}

TEST_CASE("a file of the wrong size is refused before the adapter is opened") {
    const std::size_t size = each_of({5831U, 5833U, 1975U});
    Bytes image = plain_image("ssd1680");
    image.resize(size);
    Rig rig;
    const auto json = fails(rig, burn_image(image), 2, std::to_string(size));
    CHECK_THAT(json.at("error").dump(), contains("5832"));
    CHECK(rig.bench().results().counters.transfers() == 0);
    CHECK(rig.burned().empty());
}

TEST_CASE("a burn is refused with no terminal to confirm it on") {
    Rig rig;
    for (const Words& command :
         {burn_image(plain_image("ssd1680"), ""), words("program-vcom-otp --volts -1.8"),
          words("program-user-id --text A"), words("program-init-otp --hex 01020304")}) {
        const Ran ran = rig.run(command, "yes\n");
        failed(ran, 5, "must be confirmed", "--yes");
        CHECK_THAT(ran.err, contains("Plan for"));
        CHECK(rig.count("VPP on") == 0);
    }
    CHECK(rig.burned().empty());
}

TEST_CASE("a signal in a burn waits until the burn is over and verified") {
    const auto signal = each_of({bench::Fault::sigint, bench::Fault::sigterm, bench::Fault::sighup});
    const std::string fixture = each_of({"ft232h", "ch341a"});
    CAPTURE(signal, fixture);
    const Bytes image = plain_image("ssd1675a");
    Rig rig({.panel = "ssd1675a", .fixture = fixture});
    rig.bench().site().injections = {{signal, bench::at_event("BURN 30")}};

    const auto json = fails(rig, burn_image(image), 130, "nterrupted");
    CHECK(json.at("result").at("burned") == true);
    saw(rig, "BURN 30|INJECT|BURN END|22 01|20|VPP off|RESET|...|31|...|27");
    CHECK(rig.violations() == Words{});
    CHECK(rig.otp("waveform.bin") == image);
}

TEST_CASE("Ctrl-C during sensing burns no VCOM") {
    Rig rig;
    rig.bench().site().injections = {{bench::Fault::sigint, bench::at_event("29", 1, 20)}};
    fails(rig, {"program-vcom-otp", "--lut", example_set("ssd1680"), "--yes"}, 130, "nterrupted");
    CHECK(rig.count("2A") == 0);
    CHECK(rig.burned().empty());
}

TEST_CASE("Ctrl-C during the search for another chip is not taken for a finding") {
    Rig rig;
    rig.bench().site().module = {.chip = "ssd1677"};
    rig.bench().site().injections = {{bench::Fault::sigint, bench::at_event("RESET", 2, 1)}};
    fails(rig, {"read-otp"}, 130, "nterrupted");
    // The link check has failed by then, and the search has begun with its reset.
    saw(rig, "27|...|RESET|INJECT");

    rig.bench().site().injections.clear();
    fails(rig, {"read-otp"}, 5, "it answers as SSD1677");
}

TEST_CASE("a closed output pipe does not end a burn") {
    Rig rig;
    rig.bench().site().injections = {{bench::Fault::close_output, bench::at_event("BURN 36")}};
    CHECK(rig.run(words("program-user-id --hex CAFE --yes")).exit_code == 0);
    CHECK(rig.burned() == OtpFiles{{"user-id.bin", "CAFE0000000000000000"}});
    CHECK_FALSE(rig.vpp_is_on());
}

TEST_CASE("a command that is garbled into 0x37 before sensing does not send VCOM to the spare slot") {
    // Each init command has a transfer of its own, and one of the sixteen bits of the second makes it 37 80.
    const std::string panel = toml_file("extends = 'ssd1680'\ninit = ['3C=01', '3F=80']");
    for (std::uint32_t seed = 1;; ++seed) {
        REQUIRE(seed < 100);
        Rig rig({.panel = panel});
        rig.bench().site().injections = {{bench::Fault::flip_to_module, bench::at_event("3C 01"), seed}};
        const Ran ran =
            rig.run({"program-vcom-otp", "--lut", example_set("ssd1680"), "--seconds", "1", "--yes"});
        if (rig.count("37 80") != 0) {
            failed(ran, 3, "the selection of the VCOM slot changed");
            CHECK(rig.burned() == OtpFiles{});
            break;
        }
    }
}

}  // namespace epd::test
