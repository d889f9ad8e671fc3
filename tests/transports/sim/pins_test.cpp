#include "tests/transports/sim/rig.hpp"

namespace epd::test {
namespace {

using sim::Level;

/// Works a Socket's pins one change at a time, with no help from the simulator's own host.
struct Probe {
    explicit Probe(const ModuleSpec& spec = {}) : socket(spec) {
        pins = {.vci = true, .reset = Level::high, .cs = Level::high, .dc = Level::low, .scl = Level::low};
        hold(1ms);
    }

    void hold(Duration time) {
        socket.drive(pins, now);
        now += time;
    }

    void set(Level& pin, bool high, Duration time = 200ns) {
        pin = high ? Level::high : Level::low;
        hold(time);
    }

    /// Clocks out `bits` of 0, 1 and z, and returns what SDA carried back in the same notation.
    std::string clock(std::string_view bits, Duration low = 200ns, Duration high = 200ns) {
        std::string back;
        for (const char bit : bits) {
            pins.sda = bit == 'z' ? Level::floating : bit == '1' ? Level::high : Level::low;
            set(pins.scl, false, low);
            back += std::string_view("01z").at(static_cast<std::size_t>(socket.sense(now).sda));
            set(pins.scl, true, high);
        }
        set(pins.scl, false, 0ns);
        return back;
    }

    std::string violations() {
        std::string all;
        for (const std::string& sentence : socket.take_violations()) {
            all += sentence + '\n';
        }
        return all;
    }

    sim::Socket socket;
    sim::HostPins pins;
    Duration now{};
};

constexpr std::string_view read_status = "00101111";
constexpr std::string_view nop = "01111111";

TEST_CASE("every bus carries RAM and a burn through the pins") {
    const auto [chip, bus] = each_row<std::string, BusKind>({{"ssd1680", BusKind::spi4},
                                                             {"ssd1680", BusKind::spi3},
                                                             {"ssd1675a", BusKind::spi3},
                                                             {"ssd1619a", BusKind::spi4},
                                                             {"ssd1607", BusKind::i8080},
                                                             {"ssd1607", BusKind::m6800}});
    SimRig rig({.chip = chip, .strap = bus}, true);
    rig.write(0x24, varied_bytes(300));
    CHECK(rig.read_ram(300) == varied_bytes(300));
    rig.burn("2C 48; 2A");
    CHECK(rig.read(0x2D, 2) == "00 48");
}

TEST_CASE("the short cut charges the time that the pins take") {
    const BusKind bus = each_of({BusKind::spi4, BusKind::spi3});
    SimRig rig({.strap = bus}, {.kind = bus}, each_of({false, true}));
    const Duration began = rig.bus->clock().now();
    rig.write(0x24, Bytes(999));
    CHECK((rig.bus->clock().now() - began) / 10us == (bus == BusKind::spi4 ? 80 : 90));
}

TEST_CASE("a 4-wire read turns SDA round") {
    Probe p;
    p.set(p.pins.cs, false);
    CHECK(p.clock(read_status) == "zzzzzzzz");
    p.set(p.pins.dc, true);
    SECTION("released") {
        CHECK(p.clock("zzzzzzzz") == "00000001");
        CHECK(p.violations().empty());
    }
    SECTION("still driven") {
        p.clock("11111111");
        CHECK_THAT(p.violations(), contains("contention on SDA"));
    }
    SECTION("too fast") {
        p.clock("zzzzzzzz", 190ns, 190ns);
        CHECK(p.violations() == "the clock period in a read was 380 ns, and SSD1680 needs 400 ns\n");
    }
}

TEST_CASE("on three wires the host sends the first bit of each word that it reads") {
    Probe p({.strap = BusKind::spi3});
    p.set(p.pins.cs, false);
    p.clock("000011011");
    CHECK(p.clock("1zzzzzzzz1zzzzzzzz") == "z01111111z11110000");
    CHECK(p.violations().empty());
}

TEST_CASE("serial timing is checked") {
    Probe p;
    std::string why;
    SECTION("CS# set-up") {
        p.set(p.pins.cs, false, 0ns);
        p.clock(nop, 50ns, 50ns);
        why = "CS# set-up time was 50 ns";
    }
    SECTION("the rest") {
        p.set(p.pins.cs, false);
        SECTION("CS# hold") {
            p.clock(nop);
            p.set(p.pins.cs, true);
            why = "CS# hold time was 0 ns";
        }
        SECTION("CS# high") {
            p.clock(nop);
            p.hold(100ns);
            p.set(p.pins.cs, true, 90ns);
            p.set(p.pins.cs, false);
            why = "CS# high was 90 ns";
        }
        SECTION("SDA set-up") {
            p.clock(nop, 5ns);
            why = "SDA set-up time was 5 ns";
        }
        SECTION("a short word") {
            p.clock("011");
            p.set(p.pins.cs, true);
            why = "after 3 of a word's 8 bits";
        }
        SECTION("D/C# within a byte") {
            p.clock("011");
            p.set(p.pins.dc, true);
            why = "D/C# changed in the middle";
        }
        SECTION("data first") {
            p.set(p.pins.dc, true);
            p.clock(nop);
            why = "no command before it";
        }
    }
    CHECK_THAT(p.violations(), contains(why));
}

TEST_CASE("SSD1607 needs D/C# held") {
    Probe p({.chip = "ssd1607"});
    p.set(p.pins.cs, false);
    p.clock("11111111", 125ns, 125ns);
    p.set(p.pins.dc, true);
    CHECK(p.violations() == "the D/C# hold time was 125 ns, and SSD1607 needs 150 ns\n");
}

TEST_CASE("parallel timing and contention are checked") {
    Probe p({.chip = "ssd1607", .strap = BusKind::i8080});
    p.set(p.pins.cs, false);
    SECTION("access time") {
        p.set(p.pins.rd, false, 100ns);
        CHECK(p.socket.sense(p.now).data != 0x01);
        CHECK(p.socket.sense(p.now + 40ns).data == 0x01);
    }
    SECTION("contention") {
        p.pins.data = 0;
        p.set(p.pins.rd, false);
        CHECK_THAT(p.violations(), contains("contention on D7-D0"));
    }
    SECTION("a hurried write") {
        p.pins.data = 0xFF;
        p.set(p.pins.wr, false, 30ns);
        p.set(p.pins.wr, true, 30ns);
        p.set(p.pins.wr, false);
        const std::string all = p.violations();
        for (const char* what : {"write pulse", "data set-up", "between strobes", "cycle time"}) {
            CHECK_THAT(all, contains(what));
        }
    }
}

TEST_CASE("pins must come down with VCI") {
    Probe p;
    p.pins.vci = false;
    SECTION("soon after") {
        p.hold(10us);
        p.pins = {.reset = Level::low};
        p.hold(1s);
        p.hold(1s);
        CHECK(p.violations().empty());
        p.set(p.pins.dc, true);
        CHECK(p.violations() == "D/C# was driven high while VCI was off\n");
    }
    SECTION("never") {
        p.hold(1s);
        p.hold(1s);
        CHECK(p.violations() == "RES# was driven high while VCI was off\n");
    }
}

TEST_CASE("a socket lists events and foreign commands and can be emptied") {
    Probe p;
    p.socket.record_events();
    p.set(p.pins.reset, false);
    p.set(p.pins.reset, true);
    p.set(p.pins.cs, false);
    p.clock("01110100");
    p.clock("00101100");
    p.set(p.pins.dc, true);
    p.clock("01001000");
    CHECK(p.socket.take_events() == std::vector<std::string>{"RESET", "74", "2C 48"});
    CHECK(p.violations() == "SSD1680 has no command 74\n");

    p.socket.remove_module(p.now);
    CHECK(p.socket.sense(p.now).busy == Level::floating);
    p.socket.insert_module(false, p.now);
    CHECK(p.socket.sense(p.now).busy == Level::low);
}

}  // namespace
}  // namespace epd::test
