// Choosing a set as the chip would, and what happens where the modes are not known.
#include "tests/cli/modules/modes/two_modes.hpp"

namespace epd::test {
namespace {

/// The VCOM shows which set was drawn with.
double vcom_drawn(Rig& rig, const Words& command) {
    return passes(rig, command).at("vcom_in_use_volts");
}

std::string profile_with_0x37(std::string_view mode_bytes) {
    return toml_file(fmt::format("chip = 'ssd1680'\ninit = ['37=00 {} 00 00 00 00 00 00 00']", mode_bytes));
}

}  // namespace

TEST_CASE("the full set gets the panel's VCOM and the partial sets keep their distance") {
    const auto [vcom, full] = each_row<std::string, std::uint8_t>({{"sensed", 0x48}, {"-2", 0x50}});
    const Words traits = each_of({Words{}, Words{"load-hidden"}});
    const bool from_bank = each_of({true, false});
    CAPTURE(vcom, traits, from_bank);
    Rig rig({.fixture = "sim", .traits = traits});
    const std::string options = "--yes --vcom " + vcom;
    const Words burn = from_bank
                           ? on_file("program-ws-otp", two_mode_bank(), options)
                           : burn_image(two_mode_image(), options + " --mode2-sets 8-10 --ping-pong mode2");
    CHECK(passes(rig, burn).at("vcom_code") == full);
    CHECK(rig.burned() == two_mode_otp(two_mode_image(full, low_byte(full + 8))));
    CHECK(passes(rig, burn).at("vcom_code") == full);
    CHECK(rig.count("VPP on") + rig.count("28") == 0);
    CHECK(passes(rig, on_file("read-otp --any-vcom --compare", two_mode_bank())).at("vcom_in_use_volts") ==
          full * -25 / 1000.0);
}

TEST_CASE("a panel that is out of limits gets no mode bit") {
    Rig rig({.fixture = "sim"});
    fails(rig, on_file("program-ws-otp", two_mode_bank(), "--vcom sensed --min -1.5 --yes"), 1, "outside");
    CHECK(rig.burned().empty());
}

TEST_CASE("sensing drives the panel with the full set") {
    Rig rig({.fixture = "sim"});
    Words sense{"vcom-sense"};
    if (each_of({true, false})) {
        sense = on_file("vcom-sense --lut", two_mode_bank());
    } else {
        seed(rig, "waveform.bin", two_mode_image());
        seed(rig, "options.bin", two_mode_options());
    }
    passes(rig, sense);
    saw(rig, "32 80 60 40|...|28");
}

TEST_CASE("draw takes a full set from a bank and a partial update takes a partial one") {
    Rig rig({.fixture = "sim"});
    const std::string image = binary_file(two_mode_image());
    for (const auto& [file, modes] : {std::pair{two_mode_bank(), ""}, {image, " --mode2-sets 8-10"}}) {
        CHECK(vcom_drawn(rig, on_file(fmt::format("draw --pattern card{} --lut", modes), file)) == -1.5);
        CHECK(vcom_drawn(rig, on_file(fmt::format("draw --pattern black --partial{} --lut", modes), file)) ==
              -1.7);
    }
    fails(rig, on_file("draw --pattern black --partial --mode2-sets 8 --lut", image), 6,
          "no display mode 2 set for 23 C");
    fails(rig, words("draw --pattern black --mode2-sets 8"), 2, "none is given", "--lut");
}

TEST_CASE("a bank with one mode serves both") {
    Rig rig({.fixture = "sim"});
    const std::string options = each_of(
        {"--partial", "--partial --mode2-sets none", "--mode2-sets all", "--mode2-sets all --partial"});
    CHECK(vcom_drawn(rig, on_file("draw --pattern black --lut", example_bank("ssd1680"), options)) == -1.5);
}

TEST_CASE("a profile's bank with partial sets serves a partial update") {
    Rig rig(
        {.panel = toml_file(fmt::format("chip = 'ssd1680'\nlut = '{}'", two_mode_bank())), .fixture = "sim"});
    CHECK(vcom_drawn(rig, words("draw --pattern black")) == -1.5);
    CHECK(vcom_drawn(rig, words("draw --pattern white --partial")) == -1.7);
}

TEST_CASE("a VCOM is refused where several sets of unknown modes cover its temperature") {
    const auto [vcom, code] = each_row<std::string, int>({{"sensed", 5}, {"-1.8", 2}});
    Rig rig({.fixture = "sim"});
    if (each_of({false, true})) {
        seed(rig, "waveform.bin", two_mode_image(0x40, 0x48));
    }
    const OtpFiles before = rig.burned();
    const auto json =
        fails(rig, burn_image(two_mode_image(), "--yes --vcom " + vcom), code, "sets 1, 9", "--mode2-sets");
    CHECK(json.at("error").at("cause") == "modes-unknown");
    CHECK(rig.count("VPP on") == 0);
    CHECK(rig.burned() == before);
}

TEST_CASE("a VCOM is burned where the overlap is elsewhere or the modes are stated as none") {
    Bytes image = two_mode_image();
    Rig rig({.fixture = "sim"});
    if (each_of({true, false})) {
        constexpr int range_of_set_9 = 36 * 159 + 9 * 3;
        std::fill_n(image.begin() + range_of_set_9, 3, 0);
        passes(rig, burn_image(image, "--vcom sensed --yes"));
        CHECK(rig.otp("waveform.bin").at(159 + 158) == 0x48);
    } else {
        passes(rig, burn_image(image, "--vcom sensed --mode2-sets none --yes"));
        CHECK(rig.otp("waveform.bin") == two_mode_image(0x40, 0x48));
    }
    CHECK(rig.count("BURN 36") == 0);
}

TEST_CASE("without --vcom a file of unknown modes burns and draws as it is with a warning") {
    Rig rig({.fixture = "sim"});
    const std::string image = binary_file(two_mode_image());
    const Ran unconfirmed = rig.run_text({"program-ws-otp", image});
    CHECK(unconfirmed.err.find("--mode2-sets") < unconfirmed.err.find("Plan for"));
    CHECK(rig.burned().empty());

    for (const char* command : {"program-ws-otp --yes", "draw --pattern black --lut", "vcom-sense --lut"}) {
        const Ran ran = rig.run(on_file(command, image));
        CHECK(ran.exit_code == 0);
        CHECK_THAT(ran.json().at("warnings").dump(), contains("--mode2-sets LIST"));
    }
    CHECK(rig.burned() == OtpFiles{{"waveform.bin", to_hex(two_mode_image())}});
    passes(rig, words("program-user-id --mode2-sets 8-10 --yes"));
    passes(rig, {"program-ws-otp", image, "--yes"});
}

TEST_CASE("draw reports the VCOM of the set that a profile's 0x37 makes the chip load") {
    const auto [marked, init, options, volts] = each_row<bool, std::string, std::string, double>({
        {true, "00 00", "", -1.7},
        {false, "00 07", "", -1.5},
        {false, "00 07", " --partial", -1.7},
        {true, "07 00", " --partial", -1.5},
    });
    const Words traits = each_of({Words{}, Words{"load-hidden"}, Words{"load-hidden", "no-0x33"}});
    CAPTURE(marked, init, options, traits);
    Rig rig({.panel = profile_with_0x37(init), .fixture = "sim", .traits = traits});
    seed(rig, "waveform.bin", two_mode_image());
    seed(rig, "options.bin", marked ? two_mode_options() : Bytes{});
    CHECK(vcom_drawn(rig, words("draw --pattern black" + options)) == volts);
}

TEST_CASE("every burn warns that a profile's 0x37 is not burned and leaves it out") {
    const Words burn = each_of({on_file("program-ws-otp", example_bank("ssd1680"), "--vcom sensed --yes"),
                                on_file("program-vcom-otp --yes --lut", example_set("ssd1680")),
                                words("program-user-id --text A --yes")});
    Rig rig({.panel = profile_with_0x37("00 07"), .fixture = "sim"});
    const Ran ran = rig.run(burn);
    CHECK(ran.exit_code == 0);
    CHECK(ran.err.find("0x37 in the profile's init is not burned") < ran.err.find("Plan for"));
    CHECK(is_blank(rig.otp("options.bin")));
    CHECK_THAT(rig.run({"read-otp"}).err, !contains("0x37"));
}

TEST_CASE("both planes hold the picture after a partial update whatever ping-pong did") {
    Rig rig({.fixture = "sim"});
    seed(rig, "waveform.bin", two_mode_image());
    seed(rig, "options.bin", each_of({two_mode_options(), Bytes{0x00, 0x00, 0x07}}));
    passes(rig, words("draw --pattern black --partial"));
    saw(rig, "22 CF|20|...|24|...|26");
    const Words events = rig.events();
    const auto last_write = [&](const char* opcode) {
        return std::find_if(events.rbegin(), events.rend(),
                            [&](const std::string& event) { return event.starts_with(opcode); })
            ->substr(2);
    };
    CHECK(last_write("24") == last_write("26"));
}

TEST_CASE("SSD1683 runs a set in its stated mode whatever its shape suggests") {
    Rig rig({.panel = "ssd1683", .fixture = "sim"});
    passes(rig, on_file("draw --pattern black --lut", example_set("ssd1683")));
    CHECK(rig.count("22 CF") == 0);
    passes(rig, on_file("draw --pattern black --mode2-sets all --lut", example_set("ssd1683")));
    CHECK(rig.count("22 CF") == 1);
}

TEST_CASE("ws show chooses in each mode and its manifest keeps the modes") {
    Rig rig({.fixture = "sim"});
    const std::string image = binary_file(two_mode_image());
    const Ran unknown = rig.run(on_file("ws show", image, "--at 23"));
    CHECK(unknown.result().at("selected_set") == 9);
    CHECK_THAT(unknown.err, contains("--mode2-sets"));

    const Ran stated =
        rig.run(on_file("ws show", image, "--mode2-sets 8-10 --ping-pong mode2 --manifest m.toml"));
    CHECK(stated.json().at("warnings").empty());
    const Json shown = rig.run(on_file("ws show m.toml --at 23 --compare", two_mode_bank())).result();
    CHECK(shown.at("selected_set") == 1);
    CHECK(shown.at("selected_mode2_set") == 9);
    CHECK(shown.at("mode2_sets") == "8,9,10");
    CHECK(shown.at("ping_pong") == "mode2");
    CHECK(shown.at("sets").at(3).at("display_mode") == 2);
    CHECK(shown.at("coverage").at(0).at("set") == 0);
    CHECK(shown.at("mode2_coverage").at(0).at("set") == 8);
    CHECK(shown.at("identical") == true);

    const Json other = rig.run(on_file("ws show", image, "--mode2-sets 8,9 --compare m.toml")).result();
    CHECK(other.at("differences") == Json::array({"set 10: display mode 1, expected mode 2"}));
}

}  // namespace epd::test
