// A refresh is let finish, and is judged.
#include "tests/cli/modules/support.hpp"

namespace epd::test {
namespace {

Words draw_with(const std::string& lut) {
    return {"draw", "--pattern", "card", "--lut", lut};
}

}  // namespace

TEST_CASE("Ctrl-C lets a refresh end and a second one stops it") {
    Rig rig;
    const bool twice = each_of({false, true});
    rig.bench().site().injections = {{bench::Fault::sigint, bench::at_event("22 C7", 1, 20)}};
    if (twice) {
        rig.bench().site().injections.push_back({bench::Fault::sigint, bench::at_event("22 C7", 1, 40)});
    }
    fails(rig, draw_with(example_set("ssd1680")), 130, "nterrupted");
    CHECK(exists(rig.module() / "panel.png") == !twice);
}

TEST_CASE("the deadline of a refresh comes from its waveform unless the profile sets one") {
    // One group of 4 x 250 frames, five times over: 100 s at 50 Hz.
    Bytes set = Bytes(70);
    set[0] = 0x40;
    std::fill_n(set.begin() + 35, 4, 250);
    set[39] = 4;
    Rig rig({.panel = "ssd1619a", .fixture = "sim"});
    CHECK(passes(rig, draw_with(binary_file(set))).at("refresh_ms") > 90'000);

    Rig impatient({.panel = toml_file("chip = 'ssd1619a'\nrefresh_timeout_ms = 5000"), .fixture = "sim"});
    fails(impatient, draw_with(binary_file(set)), 4, "BUSY stayed high for 5 s");
}

TEST_CASE("a real three-colour waveform runs to its end") {
    if (const auto reference = reference_data()) {
        Rig rig({.panel = each_of({"inky-what", "ssd1619a"}), .fixture = "sim"});
        const Ran ran = rig.run(draw_with(*reference / "waveforms/ssd1619a_inky_red_70.bin"));
        CHECK(ran.exit_code == 0);
        CHECK(ran.json().at("warnings").empty());
    }
}

TEST_CASE("draw fails without high voltage or after a restart and warns of a refresh that is too short") {
    const auto [chip, fixture] = each_row<std::string, std::string>(
        {{"ssd1680", "sim"}, {"ssd1675a", "sim"}, {"ssd1607", "ft232h-8080"}});
    CAPTURE(chip);
    Rig rig({.panel = chip, .fixture = fixture});
    passes(rig, {"program-ws-otp", example_bank(chip), "--yes"});
    passes(rig, words("program-vcom-otp --volts -1.5 --yes"));
    for (const Words& draw : {draw_with(example_set(chip)), words("draw --pattern card")}) {
        rig.set_faults({});
        CHECK(rig.run(draw).json().at("warnings").empty());
        rig.set_faults({"restart-in-refresh"});
        fails(rig, draw, 3, "restarted during the refresh");
        rig.set_faults({"short-refresh"});
        CHECK_THAT(rig.run(draw).json().at("warnings").dump(), contains("far shorter than its waveform"));
        if (chip != "ssd1607") {
            rig.set_faults({"hv-not-ready"});
            fails(rig, draw, 1, "HV is not ready");
            CHECK(rig.count("22 C7") == 0);
        }
    }
}

TEST_CASE("draw warns of a chip that is not the profile's") {
    Rig rig({.fixture = toml_file("adapter = 'sim'\n[sim]\nchip = 'ssd1675a'")});
    const Ran ran = rig.run(each_of({draw_with(example_set("ssd1680")), words("draw --pattern card")}));
    CHECK_THAT(ran.err, contains("does not look like the profile's SSD1680"));
}

}  // namespace epd::test
