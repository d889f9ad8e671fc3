// The VCOM that firmware gets on SSD1680, which is the one in the set that it loads.
#include <fmt/core.h>

#include "tests/cli/modules/support.hpp"

namespace epd::test {
namespace {

constexpr std::size_t set_size = 159;

/// Three sets, of which the simulated 23 C selects the second.
Bytes image_with_vcoms(const Bytes& codes) {
    Bytes image = plain_image("ssd1680");
    for (std::size_t set = 0; set < codes.size(); ++set) {
        image.at((set + 1) * set_size - 1) = codes[set];
    }
    return image;
}

Bytes plain_bank() {
    return image_with_vcoms({0x3C, 0x3C, 0x3C});
}

/// The rig's module, with a panel that senses as `volts`.
Ran run_sensing(Rig& rig, double volts, const Words& command) {
    Launch launch = rig.launch(command);
    *(std::ranges::find(launch.arguments, "--fixture") + 1) =
        toml_file(fmt::format("adapter = 'sim'\n[sim]\nvcom = {}", volts));
    launch.arguments.emplace_back("--json");
    return {run(launch)};
}

}  // namespace

TEST_CASE("the sensed or a fixed VCOM goes into every set and the sets keep their distance") {
    const auto [option, bank, burned] = each_row<std::string, Bytes, Bytes>({
        {"sensed", {0x3C, 0x3C, 0x3C}, {0x48, 0x48, 0x48}},
        {"sensed", {0x40, 0x3C, 0x3A}, {0x4C, 0x48, 0x46}},
        {"sensed", {0x00, 0x00, 0x00}, {0x48, 0x48, 0x48}},
        {"sensed", {0x00, 0x3C, 0x40}, {0x48, 0x48, 0x4C}},
        {"-2", {0x40, 0x3C, 0x3A}, {0x54, 0x50, 0x4E}},
    });
    const Words traits = each_of({Words{}, Words{"load-hidden"}});
    CAPTURE(option, to_hex(bank), traits);
    Rig rig({.fixture = "sim", .traits = traits});
    const Words burn = burn_image(image_with_vcoms(bank), "--yes --vcom " + option);
    const auto result = passes(rig, burn);
    CHECK(result.at("vcom_code") == burned[1]);
    CHECK(result.at("sha256") == sha256(image_with_vcoms(burned)));
    CHECK(rig.count("28") == (option == "sensed" ? 1 : 0));
    CHECK(rig.burned() == OtpFiles{{"waveform.bin", to_hex(image_with_vcoms(burned))}});

    CHECK(passes(rig, burn).at("vcom_volts") == result.at("vcom_volts"));
    CHECK(rig.count("VPP on") + rig.count("28") == 0);

    Words compare{"read-otp", "--compare", binary_file(image_with_vcoms(bank))};
    fails(rig, compare, 1, "only in its VCOM", "--any-vcom");
    compare.emplace_back("--any-vcom");
    CHECK(passes(rig, compare).at("vcom_in_use_volts") == result.at("vcom_volts"));
    compare.insert(compare.end(), {"--min", "-1.5"});
    fails(rig, compare, 1, "the VCOM in use of");
}

TEST_CASE("a VCOM out of limits burns nothing and a finished unit with one is refused") {
    Rig rig({.fixture = "sim"});
    const Words narrow = burn_image(plain_bank(), "--vcom sensed --min -1.5 --max -1 --yes");
    CHECK(fails(rig, narrow, 1, "outside the limits").at("result").at("vcom_volts") == -1.8);
    CHECK(rig.count("VPP on") == 0);

    passes(rig, burn_image(plain_bank(), "--vcom sensed --yes"));
    fails(rig, narrow, 5, "with a VCOM of -1.8 V");
    fails(rig, burn_image(plain_bank(), "--vcom -1.9 --yes"), 5, "another waveform image");
    passes(rig, burn_image(plain_bank(), "--vcom -1.8 --yes"));
    fails(rig, burn_image(plain_image("ssd1680", 0x20), "--vcom sensed --yes"), 5, "another waveform image");
    CHECK(rig.count("28") == 0);
}

TEST_CASE("a cut-short burn is finished with the recorded VCOM and no other unit gets that VCOM") {
    const Words burn = burn_image(plain_bank(), "--vcom sensed --yes");
    Rig rig({.fixture = "sim", .faults = {"removed-in-burn"}});
    CHECK(run_sensing(rig, -1.9, burn).exit_code == 7);
    rig.set_faults({});
    const Bytes cut = rig.otp("waveform.bin");

    // A finished unit whose code lacks only bits of the recorded one, and then a blank one.
    seed(rig, "waveform.bin", image_with_vcoms({0x48, 0x48, 0x48}));
    CHECK(passes(rig, burn).at("burned") == false);
    fails(rig, burn_image(plain_bank(), "--vcom -1.9 --yes"), 5, "another waveform image");
    seed(rig, "waveform.bin", Bytes(cut.size()));
    CHECK(passes(rig, burn).at("vcom_code") == 0x48);

    seed(rig, "waveform.bin", cut);
    CHECK(passes(rig, burn).at("vcom_code") == 0x4C);
    CHECK(rig.count("28") == 0);
    CHECK(rig.otp("waveform.bin") == image_with_vcoms({0x4C, 0x4C, 0x4C}));
    CHECK_THAT(rig.run(burn).err, !contains("in doubt"));
}

TEST_CASE("of two units that were cut short neither is finished with the other's VCOM") {
    const bool dumps = each_of({true, false});
    Rig rig(
        {.fixture = "sim", .faults = {"removed-in-burn"}, .traits = dumps ? Words{} : Words{"load-hidden"}});
    const Words burn = burn_image(plain_bank(), "--vcom sensed --yes");
    CHECK(run_sensing(rig, -1.8, burn).exit_code == 7);
    const Bytes first = rig.otp("waveform.bin");
    seed(rig, "waveform.bin", Bytes(first.size()));
    CHECK(run_sensing(rig, -1.9, burn).exit_code == 7);
    rig.set_faults({});

    seed(rig, "waveform.bin", first);
    if (dumps) {
        CHECK(passes(rig, burn).at("vcom_code") == 0x48);
    } else {
        fails(rig, burn, 5, "could be any of 2", "--unit");
        CHECK(rig.otp("waveform.bin") == first);
    }
}

TEST_CASE("the CRC tells a cut-short unit that loads no set from the next blank one") {
    Rig rig({.fixture = "sim", .faults = {"removed-in-burn"}, .traits = {"load-hidden"}});
    const Words burn = burn_image(plain_bank(), "--vcom sensed --yes");
    CHECK(run_sensing(rig, -1.775, burn).exit_code == 7);
    const Bytes cut = rig.otp("waveform.bin");
    rig.set_faults({});
    fails(rig, burn_image(plain_image("ssd1680", 0x20)), 5, "part of another image");

    seed(rig, "waveform.bin", Bytes(cut.size()));
    CHECK(passes(rig, burn).at("vcom_code") == 0x48);
    seed(rig, "waveform.bin", cut);
    CHECK(passes(rig, burn).at("vcom_code") == 0x47);
    CHECK(rig.otp("waveform.bin") == image_with_vcoms({0x47, 0x47, 0x47}));
    CHECK_THAT(rig.run(burn).err, !contains("in doubt"));
}

TEST_CASE("options that cannot go with the VCOM of the sets are refused before the module is touched") {
    const auto [options, message] = each_row<std::string, std::string>({
        {"--vcom sensed --assume-blank", "--assume-blank"},
        {"--vcom sensed --expect-crc 1234", "--expect-crc"},
        {"--min -2", "--min is for sensing"},
        {"--vcom -1.8 --seconds 2", "--seconds is for sensing"},
        {"--vcom -1.8 --max -2", "outside the VCOM limits"},
        {"--vcom sense", "sense"},
        {"--vcom -3", "outside SSD1680's range"},
    });
    Rig rig({.fixture = "sim"});
    fails(rig, burn_image(image_with_vcoms({0x40, 0x3C, 0x3C}), options + " --yes"), 2, message);
    CHECK(rig.events() == Words{});
}

TEST_CASE("a chip whose sets hold no VCOM is told to burn it by itself") {
    Rig rig({.panel = "ssd1675a", .fixture = "sim"});
    fails(rig, burn_image(plain_image("ssd1675a"), "--vcom sensed --yes"), 6, "hold no VCOM",
          "program-vcom-otp");
    CHECK(passes(rig, words("program-vcom-otp --volts -1.8 --yes")).at("vcom_in_use_volts") == -1.8);
}

TEST_CASE("a unit is sensed once in whichever order a job burns its two VCOMs") {
    const std::string sets =
        "[[step]]\ndo = 'program-ws-otp'\nvcom = 'sensed'\nfile = '" + binary_file(plain_bank()) + "'\n";
    const std::string slot = "[[step]]\ndo = 'program-vcom-otp'\n";
    Rig rig({.fixture = "sim"});
    const Ran ran = rig.run({"run", toml_file(each_of({sets + slot, slot + sets})), "--yes"});
    CHECK(ran.exit_code == 0);
    CHECK(rig.count("28") == 1);
    CHECK_THAT(ran.err, !contains("not the one in use"));
    CHECK(to_hex(rig.otp("vcom.bin")) == "4800");
    CHECK(rig.otp("waveform.bin") == image_with_vcoms({0x48, 0x48, 0x48}));
}

TEST_CASE("a report counts the VCOM of the sets") {
    Rig rig({.fixture = "sim"});
    passes(rig, burn_image(plain_bank(), "--vcom sensed --min -2.5 --max -1 --yes"));
    CHECK_THAT(rig.run_text(words("report --simulated --csv /dev/stdout")).out, contains(",-1.8,"));
}

TEST_CASE("with no set to replace it the burned VCOM is the one in use") {
    Rig rig({.fixture = "sim", .traits = each_of({Words{}, Words{"load-hidden"}})});
    const Ran ran = rig.run(words("program-vcom-otp --volts -1.8 --yes"));
    CHECK(ran.result().at("vcom_in_use_volts") == -1.8);
    CHECK(ran.json().at("warnings").empty());
}

TEST_CASE("a burned VCOM that a set replaces is warned of and is not used to draw") {
    Rig rig({.fixture = "sim"});
    seed(rig, "waveform.bin", plain_bank());
    for (const char* command : {"program-vcom-otp --yes", "read-otp"}) {
        const Ran ran = rig.run(words(command));
        CHECK(ran.result().at("vcom_volts") == -1.8);
        CHECK(ran.result().at("vcom_in_use_volts") == -1.5);
        CHECK_THAT(ran.err, contains("the burned VCOM of -1.8 V is not the one in use"));
    }
    CHECK_THAT(rig.run_text(words("draw --pattern white")).out, contains("-1.5 V (from: otp)"));
    CHECK(rig.count("2C") == 0);

    seed(rig, "waveform.bin", plain_image("ssd1680"));
    CHECK_THAT(rig.run(words("draw --pattern white")).err, contains("VCOM is 00"));
}

}  // namespace epd::test
