#include "tests/transports/sim/rig.hpp"

namespace epd::test {
namespace {

struct Segments : SimRig {
    explicit Segments(ModuleSpec spec = {}) : SimRig(as_ssd1621(std::move(spec))) {}

    static ModuleSpec as_ssd1621(ModuleSpec spec) {
        spec.chip = "ssd1621";
        spec.strap = BusKind::spi32;
        return spec;
    }

    void put(std::uint32_t address, std::uint32_t value) {
        bus->exchange(1U << 31U | address << 25U | value);
    }
    std::uint32_t get(std::uint32_t address) { return bus->exchange(address << 25U); }

    /// Table 15-1, for both chips, with a pulse of 100 ms.
    void power_up() {
        put(0x0A, 0xD00000);
        put(0x2A, 0xD00000);
        put(0x01, 0x050000);
        put(0x04, 0x080000);
        sleep(400ms);
    }
    void update() { put(0x00, 0x400000); }
};

TEST_CASE("a pair of SSD1621 shares the common registers and splits the rest") {
    const TempDir state;
    Segments rig({.chips = 2, .state = state.path()});
    rig.power_up();
    rig.put(0x10, 0x000021);
    rig.put(0x13, 0x100000);
    rig.put(0x31, 0x000001);
    CHECK(rig.get(0x10) == 0x21);
    CHECK(rig.get(0x30) == 0);
    rig.update();
    CHECK(rig.get(0x2B) == 0x8000);
    CHECK(rig.wait() / 10ms == 20);
    CHECK(rig.get(0x0B) == 0);
    CHECK(slurp(state / "segments.txt") == "0,5,92,117\n");
    CHECK(picture_in(state.path()).at(110, 10) == Ink::black);
    CHECK(picture_in(state.path()).at(90, 10) == Ink::white);
}

TEST_CASE("polarity swaps the segments that go on") {
    const TempDir state;
    Segments rig({.glass = {4, 1}, .state = state.path()});
    rig.power_up();
    rig.put(0x04, 0x480000);
    rig.put(0x10, 0x000005);
    rig.update();
    rig.wait();
    CHECK(slurp(state / "segments.txt") == "1,3\n");
}

TEST_CASE("an update with the outputs off takes its time and moves no ink") {
    const TempDir state;
    Segments rig({.glass = {4, 1}, .state = state.path()});
    rig.power_up();
    rig.put(0x10, 0x000005);
    rig.update();
    rig.wait();
    rig.put(0x10, 0x000002);
    rig.put(0x00, 0x600000);
    CHECK(rig.wait() / 10ms == 20);
    CHECK(slurp(state / "segments.txt") == "0,2\n");
}

TEST_CASE("SSD1621's sensor follows table 7-1") {
    const auto [celsius, reading] = each_row<int, std::uint32_t>({{-10, 20},
                                                                  {-5, 21},
                                                                  {0, 22},
                                                                  {5, 24},
                                                                  {10, 25},
                                                                  {15, 27},
                                                                  {20, 28},
                                                                  {25, 29},
                                                                  {30, 31},
                                                                  {35, 32},
                                                                  {40, 34}});
    Segments rig({.temperature = {celsius * 16}});
    CHECK(rig.get(0x0B) == 0);
    rig.put(0x0A, 0x030000);
    CHECK(rig.get(0x0B) >> 18U == reading);
}

TEST_CASE("a locked SSD1621 takes no write and no short reset") {
    Segments rig;
    rig.put(0x05, 0xC00000);
    rig.bus->set(Signal::reset, true);
    rig.sleep(1ms);
    rig.bus->set(Signal::reset, false);
    rig.put(0x10, 1);
    CHECK(rig.get(0x10) == 0);
    rig.put(0x05, 0);
    rig.put(0x10, 1);
    CHECK(rig.get(0x10) == 1);
}

TEST_CASE("an SSD1621 update needs the power-on flow") {
    const auto [address, value, why] = each_row<std::uint32_t, std::uint32_t, std::string>({
        {0x0A, 0xC00000, "bias divider"},
        {0x04, 0x000000, "force-transition"},
        {0x03, 0x500000, "clock masked"},
    });
    Segments rig;
    rig.power_up();
    rig.put(address, value);
    CHECK_THAT(objection([&] { rig.update(); }), contains(why));
}

TEST_CASE("SSD1621 objects to haste and to reserved registers") {
    Segments rig;
    CHECK_THAT(objection([&] { rig.put(0x1A, 0); }), contains("register 1A cannot be written"));
    rig.put(0x0A, 0xD00000);
    CHECK_THAT(objection([&] { rig.update(); }), contains("400 ms"));
    rig.power_up();
    rig.update();
    CHECK_THAT(objection([&] { rig.put(0x10, 1); }), contains("BUSY"));
    rig.bus->set(Signal::vci, false);
    rig.bus->set(Signal::vci, true);
    CHECK_THAT(objection([&] { return rig.get(0x0B); }), contains("RES# had been low for 10 ms"));
}

}  // namespace
}  // namespace epd::test
