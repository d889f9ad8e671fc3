#include "tests/transports/sim/rig.hpp"

namespace epd::test {
namespace {

SimRig with(const std::string& fault) {
    return SimRig({.faults = {fault}});
}

TEST_CASE("a bad fault or chip is invalid input") {
    const auto [fault, hint] = each_row<std::string, std::string>({
        {"dead-vp", "dead-vpp"},
        {"dead-vpp=1", "write dead-vpp alone"},
        {"weak-bit=twice", "weak-bit=once"},
        {"low-vci=nan", "VOLTS"},
        {"removed-in-burn=12", "2A"},
        {"weak-bit@0", "count from 1"},
    });
    const ModuleSpec spec{.faults = {fault}};
    const Error error = error_of([&] { sim::check_spec(spec); });
    CHECK(error.outcome() == Outcome::invalid);
    CHECK_THAT(error.hint(), contains(hint));
    CHECK(error_of([] { return sim::Socket({.chip = "ssd1682"}); }).outcome() == Outcome::invalid);
}

TEST_CASE("faults of the socket and its wires show in BUSY and the status") {
    const auto [fault, idle, working, status] = each_row<std::string, bool, bool, std::string>({
        {"empty-socket", true, true, "FF"},
        {"busy-stuck", true, true, "FF"},
        {"busy-floating", true, true, "01"},
        {"busy-grounded", false, false, "01"},
        {"sda-not-returned", false, true, "FF"},
    });
    SimRig rig({.faults = {fault}}, each_of({false, true}));
    rig.sleep(10ms);
    CHECK(rig.bus->busy() == idle);
    CHECK(rig.read(0x2F, 1) == status);
    rig.blurt("12");
    rig.sleep(3ms);
    CHECK(rig.bus->busy() == working);
    CHECK_NOTHROW(rig.blurt("12"));
}

TEST_CASE("without a reset wire the chip never wakes") {
    SimRig rig = with("reset-not-connected");
    rig.send("10 01");
    rig.reset();
    CHECK(rig.bus->busy());
}

TEST_CASE("a miswired module answers only a host that is miswired alike") {
    const auto [fault, strap, kind] = each_row<std::string, BusKind, BusKind>({
        {"dc-cs-swapped", BusKind::spi4, BusKind::spi4},
        {"dc-cs-swapped", BusKind::spi3, BusKind::spi3},
        {"dc-cs-swapped", BusKind::i8080, BusKind::i8080},
        {"wrong-bus-mode", BusKind::spi4, BusKind::spi3},
        {"wrong-bus-mode", BusKind::spi3, BusKind::spi4},
        {"wrong-bus-mode", BusKind::i8080, BusKind::m6800},
        {"wrong-bus-mode", BusKind::m6800, BusKind::i8080},
    });
    const bool pins = each_of({false, true});
    const auto answers = [pins](const ModuleSpec& spec, const BusSettings& settings) {
        SimRig rig(spec, settings, pins);
        rig.write(0x24, varied_bytes(16));
        return rig.read_ram(16) == varied_bytes(16);
    };
    const ModuleSpec sound{.chip = is_parallel(strap) ? "ssd1607" : "ssd1680", .strap = strap};
    ModuleSpec miswired = sound;
    miswired.faults = {fault};
    const BusSettings alike{.kind = kind, .swap_cs_and_dc = kind == strap};
    CHECK_FALSE(answers(miswired, {.kind = strap}));
    CHECK(answers(miswired, alike));
    CHECK_FALSE(answers(sound, alike));
}

TEST_CASE("a dead VPP burns nothing") {
    SimRig rig = with("dead-vpp");
    rig.burn("2C 48; 2A");
    CHECK(rig.read(0x2D, 2) == "00 00");
}

TEST_CASE("a weak bit is the lowest new bit of the last byte that changes") {
    const bool once = each_of({false, true});
    SimRig rig = with(once ? "weak-bit=once" : "weak-bit");
    const std::string id = "38 FF 16 00 00 00 00 00 00 00 00; 36";
    rig.burn(id);
    CHECK(rig.read(0x2E, 2) == "FF 14");
    rig.burn(id);
    CHECK(rig.read(0x2E, 2) == (once ? "FF 16" : "FF 14"));
}

TEST_CASE("a noisy link spoils every short pattern both ways") {
    for (std::uint32_t seed = 1; seed <= 50; ++seed) {
        SimRig rig({.faults = {"noisy-link"}, .seed = seed});
        rig.write(0x24, varied_bytes(64));
        const Bytes first = rig.read_ram(64);
        CHECK(first != varied_bytes(64));
        CHECK(rig.read_ram(64) != first);
    }
}

TEST_CASE("staging is corrupted only in long writes after the OTP was read") {
    SimRig rig = with("corrupt-staging");
    const auto survives = [&](std::size_t count) {
        rig.send("4E 00; 4F 00 00");
        rig.write(0x24, varied_bytes(count));
        return rig.read_ram(242) == varied_bytes(242);
    };
    CHECK(survives(2000));
    rig.send(each_of({"22 80; 20; 31", "33"}));
    CHECK(survives(1000));
    CHECK_FALSE(survives(1001));
}

TEST_CASE("an ignored 0x31 leaves RAM as it was") {
    const bool always = each_of({true, false});
    SimRig rig = with(always ? "ignore-0x31" : "ignore-0x31-after-burn");
    rig.stage({0x5A});
    CHECK(rig.read_waveform(1) == Bytes{low_byte(always ? 0x5A : 0x00)});
    rig.burn("2A");
    rig.stage({0x5A});
    CHECK(rig.read_waveform(1) == Bytes{0x5A});
}

TEST_CASE("an ignored 0x33 leaves SDA floating") {
    SimRig rig({.faults = {"ignore-0x33"}}, each_of({false, true}));
    CHECK(rig.read(0x33, 2) == "FF FF");
}

TEST_CASE("registers that read the OTP hide what was written") {
    SimRig rig = with("registers-read-otp");
    rig.send("2C 48; 37 80 00 00 00 00 00 00 00 00 00; 38 01 00 00 00 00 00 00 00 00 00");
    CHECK(rig.read(0x2D, 2) == "00 48");
    CHECK(rig.read(0x2E, 1) == "00");
    rig.burn("36");
    CHECK(rig.read(0x2E, 1) == "01");
}

TEST_CASE("detection finds a low VCI and a missing high voltage") {
    const auto [fault, level, status] = each_row<std::string, std::string, std::string>({
        {"low-vci@2", "07", "01"},
        {"low-vci", "03", "11"},
        {"low-vci=2.35", "04", "01"},
        {"low-vci=2.35", "05", "11"},
        {"hv-not-ready", "04", "21"},
    });
    SimRig rig({.chip = "ssd1675a", .faults = {fault}});
    rig.send("22 C0; 20; 14; 15 " + level);
    CHECK(rig.read(0x2F, 1) == status);
}

TEST_CASE("without an external sensor the temperature register stays") {
    SimRig rig = with("no-external-sensor");
    rig.send("22 A0; 20");
    CHECK(rig.read(0x1B, 2) == "7F F0");
}

TEST_CASE("a burn that hangs or loses its module leaves half of its bits") {
    const bool removed = each_of({false, true});
    const TempDir state;
    SimRig rig({.faults = {removed ? "removed-in-burn=2A" : "busy-stuck-in-burn=2a"}, .state = state.path()});
    rig.prepare_burn();
    rig.send("36");
    CHECK_FALSE(rig.bus->busy());
    rig.send("2C FF; 2A");
    CHECK(rig.bus->busy());
    rig.bus->set(Signal::vpp, false);
    rig.reset();
    CHECK(rig.read(0x2D, 2) == (removed ? "FF FF" : "00 F0"));
    CHECK(slurp_bytes(state / "vcom.bin") == Bytes{0xF0, 0x00});
}

TEST_CASE("a module removed after its burn has all of it and cannot be read") {
    const TempDir state;
    SimRig rig({.faults = {"removed-after-burn"}, .state = state.path()}, each_of({false, true}));
    rig.prepare_burn();
    rig.send("2C 48; 2A");
    CHECK_FALSE(rig.bus->busy());
    CHECK(rig.read(0x2D, 2) == "FF FF");
    CHECK(slurp_bytes(state / "vcom.bin") == Bytes{0x48, 0x00});
}

TEST_CASE("a fault can be limited to one module") {
    SimRig rig = with("empty-socket@2");
    for (const char* status : {"01", "FF", "01"}) {
        CHECK(rig.read(0x2F, 1) == status);
        rig.bus->load_next_module();
    }
}

}  // namespace
}  // namespace epd::test
