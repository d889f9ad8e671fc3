#include "tests/transports/sim/rig.hpp"

namespace epd::test {
namespace {

TEST_CASE("the OTP persists as plain files") {
    const TempDir folder;
    const ModuleSpec spec{.chip = "ssd1675a", .state = folder / "a/b"};
    const Bytes image = varied_bytes(1975);
    {
        SimRig rig(spec);
        rig.stage(image);
        rig.burn("30; 2C 48; 2A; 38 4C 37 00 00 00 00 00 00 00 01; 36");
    }
    CHECK(slurp(spec.state / "chip") == "format = 1\nchip = \"ssd1675a\"\n");
    CHECK(slurp_bytes(spec.state / "waveform.bin") == image);
    CHECK(slurp_bytes(spec.state / "waveform-tail.bin") == Bytes(73));
    CHECK(to_hex(slurp_bytes(spec.state / "user-id.bin")) == "4C370000000000000001");

    SimRig rig(spec);
    CHECK(rig.read(0x2D, 2) == "00 48");
    CHECK(rig.read_waveform(image.size()) == image);
    rig.bus->load_next_module();
    CHECK(slurp_bytes(spec.state / "waveform.bin") == Bytes(1975));
}

TEST_CASE("short files seed a module and each chip of a pair has its own") {
    TempDir state;
    state.write("user-id.bin", "L7");
    state.write("second/user-id.bin", "M");
    SimRig rig({.chips = 2, .state = state.path()});
    CHECK(rig.read(0x2E, 3) == "4C 37 00");
    rig.bus->select(Target::second);
    CHECK(rig.read(0x2E, 3) == "4D 00 00");
}

TEST_CASE("a burn is on disk while it runs") {
    const TempDir state;
    SimRig rig({.state = state.path()});
    rig.prepare_burn();
    rig.blurt("2C FF; 2A");
    rig.sleep(30ms);
    REQUIRE(rig.bus->busy());
    CHECK(slurp_bytes(state / "vcom.bin") == Bytes{0xF0, 0x00});
}

TEST_CASE("a folder that is not this module's is refused and left alone") {
    const auto [file, contents, why] = each_row<std::string, std::string, std::string>({
        {"chip", "format = 1\nchip = \"ssd1607\"", "holds a simulated ssd1607, not an ssd1680"},
        {"chip", "format = 2\nchip = \"ssd1680\"\n", "format = 1"},
        {"vcom.bin", "abc", "has 3 bytes"},
    });
    TempDir state;
    state.write(file, contents);
    const Error error = error_of([&] { return SimRig({.state = state.path()}); });
    CHECK(error.outcome() == Outcome::invalid);
    CHECK_THAT(error.what(), contains(why));
    CHECK(slurp(state / file) == contents);
}

TEST_CASE("a state folder has one user at a time") {
    const TempDir state;
    auto first = sim::open_bus({.state = state.path()}, {});
    CHECK(error_of([&] { return SimRig({.state = state.path()}); }).outcome() == Outcome::station_error);
    first.reset();
    CHECK_NOTHROW(SimRig({.state = state.path()}));
}

TEST_CASE("the event log shows the burn and that closing switched VPP off") {
    const TempDir state;
    {
        SimRig rig({.state = state.path()}, each_of({false, true}));
        rig.prepare_burn();
        rig.send("2C 48; 2A");
        rig.blurt("36");
    }
    CHECK(slurp(state / "events.log") ==
          "VCI on\nRESET\n12\n22 80\n20\nVPP on\n2C 48\n2A\nBURN 2A\nBURN END\n36\nBURN 36\n"
          "VPP off\nBURN CUT\nVIOLATION VPP went off during a burn\n");
}

TEST_CASE("a folder that cannot be written does not keep VPP on") {
    const TempDir state;
    SimRig rig({.state = state.path()});
    std::filesystem::remove(state / "vcom.bin");
    std::filesystem::create_directory(state / "vcom.bin");
    rig.prepare_burn();
    rig.send("2C 48; 2A");
    rig.bus->set(Signal::vpp, false);
    CHECK_THAT(objection([&] { rig.reset(); }), contains("was not saved"));
}

}  // namespace
}  // namespace epd::test
