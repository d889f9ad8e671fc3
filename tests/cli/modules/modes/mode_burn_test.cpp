// Burning, verifying and reading the display modes with the sets.
#include <csignal>

#include "tests/cli/modules/modes/two_modes.hpp"

namespace epd::test {
namespace {

Words burn_two_modes(std::string_view options = "--yes") {
    return on_file("program-ws-otp", two_mode_bank(), options);
}

}  // namespace

TEST_CASE("each chip's two-mode example is burned with its bits where 0x37 has them") {
    const auto [chip, options] = each_row<std::string, std::string>({{"ssd1675a", "00000700400000"},
                                                                     {"ssd1675b", "00000700004000000000"},
                                                                     {"ssd1677", "00000700004000000000"},
                                                                     {"ssd1680", "00000700004000000000"},
                                                                     {"ssd1680a", "00000700004000000000"},
                                                                     {"ssd1683", "00000700004000000000"}});
    CAPTURE(chip);
    Rig rig({.panel = chip, .fixture = "sim"});
    const Words burn = on_file("program-ws-otp", two_mode_bank(chip), "--yes");
    const Ran ran = rig.run(burn);
    CHECK(ran.json().at("warnings").empty());
    CHECK(ran.result().at("mode2_sets") == "8,9,10");
    CHECK(ran.result().at("ping_pong") == "mode2");
    CHECK_THAT(ran.err, contains("sets 0, 1, 2 in display mode 1; sets 8, 9, 10 in display mode 2"));
    CHECK_THAT(ran.err, contains("evidence: derived"));
    CHECK(rig.violations() == Words{});
    CHECK(rig.burned() == OtpFiles{{"options.bin", options}, {"waveform.bin", to_hex(two_mode_image(chip))}});

    CHECK(passes(rig, burn).at("burned") == false);
    CHECK(rig.count("VPP on") == 0);
    passes(rig, words("draw --pattern checker"));
    passes(rig, words("draw --pattern black --partial"));
}

TEST_CASE("a dry run names the modes and burns none") {
    Rig rig({.fixture = "sim"});
    CHECK_THAT(passes(rig, burn_two_modes("--dry-run")).at("plan").dump(),
               contains("sets 8, 9, 10 in display mode 2; ping-pong mode2"));
    CHECK(rig.count("VPP on") == 0);
}

TEST_CASE("a chip that shows only loaded sets is verified in both modes") {
    Rig rig({.fixture = "sim", .traits = {"load-hidden"}});
    const auto result = passes(rig, burn_two_modes());
    CHECK(result.at("verified_by") == "sets");
    CHECK_THAT(result.at("not_verified").dump(), !contains("no temperature selects"));
    CHECK(rig.burned() == two_mode_otp());

    Bytes held = two_mode_image();
    const std::size_t set = each_of({1U, 9U});
    held.at(set * 159 + 5) ^= 0x04U;
    seed(rig, "waveform.bin", held);
    fails(rig, on_file("read-otp --compare", two_mode_bank()), 1, fmt::format("set {}", set));
}

TEST_CASE("the modes are burned and checked where only a CRC or nothing verifies the sets") {
    const RigSpec unreadable{.fixture = "sim", .traits = {"load-hidden", "no-0x33"}};
    Rig first(unreadable);
    const std::string crc =
        fails(first, burn_two_modes("--assume-blank --yes"), 7, "was sent").at("result").at("crc");
    CHECK(first.burned() == two_mode_otp());

    Rig rig(unreadable);
    const Words compare = on_file("read-otp --compare", two_mode_bank(), "--expect-crc " + crc);
    if (each_of({false, true})) {
        seed(rig, "waveform.bin", two_mode_image());
        fails(rig, compare, 1, "display mode 1, expected mode 2");
    }
    CHECK(passes(rig, burn_two_modes("--assume-blank --yes --expect-crc " + crc)).at("verified_by") == "crc");
    CHECK(rig.burned() == two_mode_otp());
    passes(rig, compare);
}

TEST_CASE("mode bits that do not take fail the unit before its sets are burned") {
    const auto [fault, message] =
        each_row<std::string, std::string>({{"dead-vpp", "changed no bit"}, {"weak-bit", "read back wrong"}});
    Rig rig({.fixture = "sim", .faults = {fault}});
    fails(rig, burn_two_modes(), 1, message);
    CHECK(rig.count("BURN 30") == 0);
}

TEST_CASE("a rerun adds the mode bits that are blank and keeps all else") {
    const Words traits = each_of({Words{}, Words{"load-hidden"}});
    // None, the first set's, and the last set's.
    const std::uint8_t marked = each_of<std::uint8_t>({0x00, 0x01, 0x04});
    CAPTURE(traits, marked);
    Rig rig({.fixture = "sim", .traits = traits});
    seed(rig, "waveform.bin", two_mode_image());
    seed(rig, "user-id.bin", Bytes{'L', '7'});
    // Set 20 is not in use.
    seed(rig, "options.bin", Bytes{0x00, 0x00, marked, 0x10, 0x00, 0x00, 0xAB});
    CHECK(passes(rig, burn_two_modes()).at("burned") == true);
    CHECK(rig.count("BURN 30") == 0);
    CHECK(to_hex(rig.otp("options.bin")) == "000007100040AB000000");
    CHECK(to_hex(rig.otp("user-id.bin")) == "4C370000000000000000");
    CHECK(passes(rig, burn_two_modes()).at("burned") == false);
    passes(rig, on_file("read-otp --compare", two_mode_bank()));
}

TEST_CASE("a full set that unmarked partial sets had hidden is verified once they are marked") {
    Rig rig({.fixture = "sim", .traits = {"load-hidden"}});
    Bytes held = two_mode_image();
    held.at(159 + 5) ^= 0x04U;
    seed(rig, "waveform.bin", held);
    fails(rig, burn_two_modes(), 1, "shows another waveform: set 1");
}

TEST_CASE("marking sets after they are burned is not taken for a stray burn") {
    Rig rig({.fixture = "sim", .traits = {"load-hidden"}});
    seed(rig, "waveform.bin", two_mode_image());
    passes(rig, words("program-user-id --mode2-sets 8-10 --ping-pong mode2 --yes"));
    CHECK(rig.burned() == two_mode_otp());
}

TEST_CASE("a unit that is marked against the stated modes is refused unsensed and unburned") {
    const auto [options, marks, message] = each_row<std::string, Bytes, std::string>({
        {"--mode2-sets 8-10", {0x00, 0x02}, "set 1: display mode 2, expected mode 1"},
        {"--mode2-sets none", {0x00, 0x00, 0x07}, "sets 8, 9, 10: display mode 2"},
        {"--mode2-sets 8-10 --ping-pong none", two_mode_options(), "ping-pong is mode2"},
    });
    Rig rig({.fixture = "sim"});
    seed(rig, "options.bin", marks);
    const auto json = fails(rig, burn_image(two_mode_image(), options + " --vcom sensed --yes"), 5, message);
    CHECK(json.at("error").at("cause") == "otp-conflict");
    CHECK(rig.count("VPP on") + rig.count("28") == 0);
}

TEST_CASE("a burn that leaves a full refresh without its set is not made in silence") {
    Rig rig({.fixture = "sim"});
    const Words burn{"program-ws-otp", example_bank("ssd1680"), "--dry-run"};
    CHECK_THAT(rig.run(burn + Words{"--mode2-sets", "0-2"}).err, contains("no waveform for a full refresh"));
    seed(rig, "options.bin", Bytes{0x00, 0x02});
    CHECK_THAT(rig.run(burn).err, contains("already marks set 1 for display mode 2"));
    fails(rig, burn + Words{"--vcom", "-2"}, 5, "already marks set 1", "--mode2-sets 1");
}

TEST_CASE("a kill at or between the two burns is finished by the same command") {
    const auto [event, occurrence, doubt_ends] = each_row<std::string, int, bool>(
        {{"BURN END", 1, true}, {"VPP off", 1, true}, {"VPP on", 2, false}, {"BURN END", 2, true}});
    const Words traits = each_of({Words{}, Words{"load-hidden"}});
    CAPTURE(event, occurrence, traits);
    Rig rig({.traits = traits});
    const Words burn = burn_two_modes("--vcom sensed --seconds 1 --yes");
    rig.bench().site().injections = {{bench::Fault::sigkill, bench::at_event(event, occurrence)}};
    REQUIRE(rig.run(burn).exit_code == 128 + SIGKILL);
    CHECK(rig.otp("options.bin") == two_mode_options());
    rig.bench().site().injections.clear();

    CHECK(rig.run(burn).exit_code == 0);
    CHECK(rig.count("BURN 36") == 0);
    CHECK(rig.burned() == two_mode_otp(two_mode_image(0x48, 0x50)));
    // With no label, a unit whose sets were still blank may have been the next one.
    CHECK((rig.run(burn).err.find("in doubt") == std::string::npos) == doubt_ends);
}

TEST_CASE("the options state the modes of an image") {
    Rig rig({.fixture = "sim"});
    const Ran ran = rig.run(burn_image(two_mode_image(), "--mode2-sets 8-10 --ping-pong mode2 --yes"));
    CHECK(ran.json().at("warnings").empty());
    CHECK(rig.burned() == two_mode_otp());
}

TEST_CASE("modes that cannot be burned are refused before the module is touched") {
    const auto [chip, bank, options, code, message] =
        each_row<std::string, std::string, std::string, int, std::string>({
            {"ssd1680", two_mode_bank(), "--mode2-sets none", 2, "the bank states other display modes"},
            {"ssd1680", two_mode_bank(), "--ping-pong none", 2, "the bank states other display modes"},
            {"ssd1680", example_bank("ssd1680"), "--mode2-sets 36", 2, "--mode2-sets"},
            {"ssd1680", example_bank("ssd1680"), "--ping-pong both", 6, "no ping-pong for display mode 1"},
            {"ssd1619a", example_bank("ssd1619a"), "--mode2-sets 1", 6, "SSD1619A"},
        });
    Rig rig({.panel = chip, .fixture = "sim"});
    fails(rig, on_file("program-ws-otp", bank, options + " --yes"), code, message);
    CHECK(rig.events() == Words{});
}

TEST_CASE("a comparison checks the modes that the file states and no others") {
    const Words traits = each_of({Words{}, Words{"load-hidden"}});
    Rig rig({.fixture = "sim", .traits = traits});
    seed(rig, "waveform.bin", two_mode_image());
    const std::string image = binary_file(two_mode_image());
    const Words compare = on_file("read-otp --any-vcom --compare", two_mode_bank());
    passes(rig, on_file("read-otp --compare", image));
    fails(rig, on_file("read-otp --mode2-sets 8-10 --compare", image), 1, "expected mode 2");
    const auto json = fails(rig, compare, 1, "sets 8, 9, 10: display mode 1, expected mode 2");
    CHECK(json.at("error").at("cause") == "waveform-differs");

    seed(rig, "options.bin", Bytes{0x00, 0x00, 0x07});
    fails(rig, compare, 1, "ping-pong is none, expected mode2");
    seed(rig, "options.bin", Bytes{0x00, 0x00, 0xFF, 0x00, 0x00, 0x40});
    passes(rig, compare);
    passes(rig, on_file("read-otp --compare", image));
}

TEST_CASE("a module that is read into a bank is cloned with its modes") {
    const auto [chip, options] = each_row<std::string, Bytes>({{"ssd1680", two_mode_options()},
                                                               {"ssd1680", {}},
                                                               {"ssd1683", two_mode_options()},
                                                               {"ssd1675a", {0x00, 0x00, 0x07, 0x00, 0xC0}}});
    CAPTURE(chip, to_hex(options));
    Rig golden({.panel = chip, .fixture = "sim"});
    seed(golden, "waveform.bin", two_mode_image(chip));
    seed(golden, "options.bin", options);
    CHECK(golden.run(words("read-otp --output golden.toml")).json().at("warnings").empty());

    Rig clone({.panel = chip, .fixture = "sim"});
    passes(clone, on_file("program-ws-otp", golden.home / "golden.toml", "--yes"));
    CHECK(clone.otp("waveform.bin") == two_mode_image(chip));
    Bytes whole = options;
    whole.resize(clone.otp("options.bin").size());
    CHECK(clone.otp("options.bin") == whole);
}

TEST_CASE("a module of a chip with no modes is read into a bank that states none") {
    Rig rig({.panel = "ssd1619a", .fixture = "sim"});
    seed(rig, "waveform.bin", plain_image("ssd1619a"));
    passes(rig, words("read-otp --output golden.toml"));
    passes(rig, words("read-otp --compare golden.toml"));
}

TEST_CASE("writing an image warns when it loses modes") {
    Rig rig({.fixture = "sim"});
    seed(rig, "waveform.bin", plain_image("ssd1680"));
    CHECK(rig.run(words("read-otp --output plain.bin")).json().at("warnings").empty());

    seed(rig, "waveform.bin", two_mode_image());
    seed(rig, "options.bin", two_mode_options());
    for (const Words& command : {words("read-otp --output golden.hex"),
                                 on_file("ws build", two_mode_bank(), "--output built.bin")}) {
        const Ran ran = rig.run(command);
        CHECK(ran.exit_code == 0);
        CHECK_THAT(ran.err, contains("modes are lost") && contains("--mode2-sets 8,9,10 --ping-pong mode2"));
    }
}

}  // namespace epd::test
