#include "tests/transports/sim/rig.hpp"

namespace epd::test {
namespace {

TEST_CASE("a sequence against the datasheet is an error that says why") {
    const auto [chip, commands, why] = each_row<std::string, std::string, std::string>({
        {"ssd1680", "10 01; 12", "in deep sleep"},
        {"ssd1680", "10 02", "deep sleep takes"},
        {"ssd1680", "2A", "burn 2A needs the clock"},
        {"ssd1680", "22 80; 20; 30", "burn 30 began with VPP off"},
        {"ssd1680", "31", "needs the clock"},
        {"ssd1680", "1C 00 00 00", "needs the clock"},
        {"ssd1680", "22 80; 20; 28", "sensing needs the analog"},
        {"ssd1680", "22 C0; 20; 28", "sensing needs a LUT"},
        {"ssd1680", "29 09", "wrong bit 6"},
        {"ssd1680", "14 00", "HV detection needs the clock"},
        {"ssd1680", "22 80; 20; 15 04", "VCI detection needs the analog"},
        {"ssd1680", "22 C0; 20; 15 01", "no level 1"},
        {"ssd1680", "22 40; 20", "analog block needs the clock"},
        {"ssd1680", "22 84; 20", "refresh needs the analog"},
        {"ssd1680", "74 54", "SSD1680 has no command 74"},
        {"ssd1680", "21 00", "takes 2 parameters on SSD1680, and got 1"},
        {"ssd1680", "2C 00 00", "takes 1 parameter on SSD1680, and got 2"},
        {"ssd1680", "32 00", "takes 153 parameters"},
        {"ssd1680", "44 02 05; 24 00", "outside the window"},
        {"ssd1680", "45 00 00 FF 01", "Y window reaches address 511"},
        {"ssd1675a", "22 C0; 20; 14 00", "takes 0 parameters"},
        {"ssd1619a", "12; 22 80; 20", "needs 74=54 and 7E=3B"},
        {"ssd1607", "2D", "cannot be read over SPI"},
        {"ssd1607", "31", "SSD1607 has no command 31"},
    });
    SimRig rig({.chip = chip}, each_of({false, true}));
    const std::string sequence = commands;
    CHECK_THAT(objection([&] { rig.send(sequence); }), contains(why));
}

TEST_CASE("a command that reads takes no data") {
    const bool pins = each_of({false, true});
    SimRig rig({}, pins);
    CHECK_THAT(objection([&] { rig.send("2F 00"); }), contains(pins ? "contention" : "which reads"));
}

TEST_CASE("a command is refused from before BUSY rises until it falls") {
    SimRig rig;
    rig.blurt("12");
    rig.sleep(each_of({1ms, 4ms}));
    CHECK_THAT(objection([&] { rig.blurt("2C 48"); }), contains("BUSY with command 12"));
    rig.wait();
    CHECK(rig.read(0x2D, 2) == "00 00");
}

TEST_CASE("SSD1607's status can be read while it is BUSY") {
    SimRig rig({.chip = "ssd1607", .strap = each_of({BusKind::i8080, BusKind::m6800})});
    rig.blurt("22 C0; 20");
    rig.sleep(1ms);
    CHECK(rig.bus->read_status() == 0x05);
    rig.wait();
    CHECK(rig.bus->read_status() == 0x01);
}

TEST_CASE("VPP must have settled and must be off for sensing") {
    SimRig rig;
    rig.load_lut();
    rig.send("22 C0; 20");
    SECTION("a burn too soon") {
        rig.bus->set(Signal::vpp, true);
        rig.sleep(4ms);
        CHECK_THAT(objection([&] { rig.blurt("2A"); }), contains("settled"));
    }
    SECTION("sensing under VPP") {
        rig.prepare_burn();
        CHECK_THAT(objection([&] { rig.blurt("28"); }), contains("under VPP"));
    }
    SECTION("VPP in the middle of sensing") {
        rig.blurt("28");
        CHECK_THAT(objection([&] { rig.bus->set(Signal::vpp, true); }), contains("during VCOM sensing"));
    }
}

TEST_CASE("nothing may be switched on or sent without VCI") {
    SimRig rig({}, each_of({false, true}));
    rig.bus->set(Signal::vci, false);
    CHECK_THAT(objection([&] { rig.blurt("12"); }), contains("while VCI was off"));
    CHECK_THAT(objection([&] { rig.bus->set(Signal::vpp, true); }), contains("VPP was on without VCI"));
}

TEST_CASE("nothing may be sent in reset") {
    SimRig rig({}, each_of({false, true}));
    rig.bus->set(Signal::reset, true);
    CHECK_THAT(objection([&] { rig.blurt("12"); }), contains("RES# was low"));
}

TEST_CASE("a burn that is cut leaves some of its bits") {
    const auto [cut, why] = each_row<Signal, std::string>(
        {{Signal::vpp, "VPP went off"}, {Signal::vci, "VCI went off"}, {Signal::reset, "RES# fell"}});
    const Signal signal = cut;
    const Bytes image = varied_bytes(5832);
    SimRig rig;
    rig.stage(image);
    rig.prepare_burn();
    rig.blurt("30");
    rig.sleep(200ms);
    if (signal != Signal::reset) {
        // Switching off never throws: the next call does.
        rig.bus->set(signal, false);
        rig.bus->sync();
    }
    CHECK_THAT(objection([&] { rig.bus->set(Signal::reset, true); }), contains(why + " during a burn"));

    rig.bus->set(Signal::vpp, false);
    rig.bus->set(Signal::vci, true);
    rig.reset();
    const Bytes burned = rig.read_waveform(image.size());
    CHECK(is_subset(burned, image));
    CHECK(burned.front() == image.front());
    CHECK(burned.back() == 0);
}

TEST_CASE("clocks beyond the datasheet are errors") {
    CHECK_THAT(objection([] { return SimRig({}, {.write_clock = {20'000'000}}); }),
               contains("SDA hold time was 25 ns"));
    CHECK_THAT(objection([] { return SimRig({.chip = "ssd1607"}, BusSettings{}); }),
               contains("SSD1607 needs"));
    SimRig rig({}, {.write_clock = {12'500'000}, .read_clock = {5'000'000}});
    CHECK_THAT(objection([&] { return rig.read(0x2F, 1); }), contains("in a read"));
}

TEST_CASE("another chip ignores what it does not have") {
    SimRig rig({.chip = "ssd1675a", .host_chip = "ssd1680"});
    rig.send("12; 3F 22; 21 00 80; 22 80; 20; 44 00 15");
    rig.write(0x24, Bytes(22, 0x5A));
    CHECK(to_hex(rig.read_ram(22)).substr(36) == "5A5A0000");
}

TEST_CASE("with no word of the host's chip only what a sibling takes is let pass") {
    const auto bus = sim::open_bus({}, {});
    bus->set(Signal::vci, true);
    bus->write(0x74, Bytes{0x54});
    bus->write(0x44, Bytes{0x00, 0x31});
    CHECK_THAT(objection([&] { bus->write(0x99, {}); }), contains("no command 99"));
}

}  // namespace
}  // namespace epd::test
