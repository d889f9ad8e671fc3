#include "core/profile/fixture.hpp"

#include <map>

#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace epd::test {
namespace {

using namespace std::chrono_literals;

Fixture fixture_named(std::string_view name) {
    InputFiles files;
    return load_fixture(files, name);
}

Fixture written(const std::string& body) {
    TempDir folder;
    return fixture_named(folder.write("jig.toml", "format = 1\n" + body).string());
}

/// Each is complete, and leaves the top table open for more keys.
std::string ftdi(const std::string& bus = "spi4") {
    return "adapter = 'ftdi'\nbus = '" + bus +
           "'\npins.cs = 'AD3'\npins.dc = 'AD4'\npins.busy = 'AD5'\npins.reset = 'AD6'\n";
}

std::string ch341(const std::string& bus = "spi3") {
    return "adapter = 'ch341'\nbus = '" + bus + "'\npins.cs = 'D0'\npins.busy = 'D6'\npins.reset = 'D2'\n";
}

std::string sim() {
    return "adapter = 'sim'\n";
}

std::string wiring(const Fixture& fixture) {
    const Pins& pins = fixture.pins;
    std::string text(to_string(fixture.bus));
    for (const auto& [key, pin] : {std::pair{"cs", pins.cs},
                                   {"cs2", pins.cs2},
                                   {"dc", pins.dc},
                                   {"busy", pins.busy},
                                   {"reset", pins.reset},
                                   {"vpp", pins.vpp},
                                   {"vci", pins.vci},
                                   {"wr", pins.wr},
                                   {"rd", pins.rd}}) {
        if (pin) {
            text += std::string(" ") + key + (pin->active_low ? "=!" : "=") + pin->name;
        }
    }
    return text;
}

}  // namespace

TEST_CASE("a spidev fixture is refused for what a board cannot do safely") {
    const auto [lines, reason] = each_row<std::string, std::string>({
        {"pins.vci = 'AD3'", "has no pin 'AD3'"},
        {"pins.vci = 'GPIO-1'", "has no pin"},
        {"pins.vci = 'bcm25'", "GPIO25 is used twice"},
        {"pins.vci = 10", "GPIO10 is MOSI of SPI0"},
        {"pins.cs2 = 22", "cs2 needs a cs pin"},
        {"pins.pass = '!GPIO20'", "pulls GPIO20 down at boot, which would read as a pass"},
        {"pins.pass = 'GPIO5'", "pulls GPIO5 up"},
        {"pins.pass = 'GPIO14'", "serial console"},
        {"pins.pass = 'GPIO15'", "serial console"},
        {"spidev.device = 'spidev0.0'", "full path"},
        {"spidev.gpio_chip = '/dev/gpiochip0'", "must be a label"},
        {"[[socket]]\n[[socket]]", "has one socket"},
        {"[[socket]]\nport = '1-1'", "is for USB adapters"},
    });
    CHECK_THROWS_WITH(written("adapter = 'spidev'\nbus = 'spi4'\npins.dc = 25\n" + lines), contains(reason));
    CHECK_THROWS_WITH(written("adapter = 'spidev'\nbus = 'spi3'\npins.busy = 24"), contains("8-bit words"));
    CHECK_THROWS_WITH(written(ftdi() + "spidev.read = 'miso'"), contains("has a USB adapter"));
}

TEST_CASE("a supply switch draws a warning if a board's pull could turn it on") {
    const auto [lines, warns] = each_row<std::string, bool>({
        {"pins.vpp = 'GPIO23'", false},
        {"pins.vpp = '!GPIO23'", true},
        {"pins.vpp = '!GPIO6'", false},
        {"pins.vpp = 'GPIO6'", true},
        {"pins.vpp = 'GPIO14'", true},
        {"pins.vpp = 'GPIO15'", true},
        {"pins.vpp = 'GPIO23'\npins.vci = 'GPIO15'", true},
        {"pins.vpp = 'GPIO23'\npins.vci = 'GPIO18'", false},
        {"pins.vpp = '!GPIO6'\nspidev.gpio_chip = 'gpio1'", true},
    });
    CAPTURE(lines);
    TempDir folder;
    Words warnings;
    InputFiles files([&](const std::string& warning) { warnings.push_back(warning); });
    const Path file =
        folder.write("jig.toml", "format = 1\nadapter = 'spidev'\nbus = 'spi4'\npins.dc = 25\n" + lines);
    CHECK(load_fixture(files, file.string()).vpp == VppMode::switched);
    CHECK(warnings.size() == (warns ? 1 : 0));
}

TEST_CASE("the shipped fixtures are wired as documented") {
    const std::map<std::string_view, std::string> expected{
        {"ft232h", "spi4 cs=AD3 dc=AD4 busy=AD5 reset=AD6 vpp=!AD7 vci=!AC1"},
        {"ft232h-3wire", "spi3 cs=AD3 busy=AD5 reset=AD6 vpp=!AD7 vci=!AC1"},
        {"ft232h-8080", "8080 cs=AD3 dc=AD4 busy=AD5 reset=AD6 vpp=!AD7 vci=!AD1 wr=AD0 rd=AD2"},
        {"ft232h-6800", "6800 cs=AD3 dc=AD4 busy=AD5 reset=AD6 vpp=!AD7 vci=!AD1 wr=AD0 rd=AD2"},
        {"ft232h-spi32", "spi32 cs=AD3 reset=AD6 vci=!AC1"},
        {"ft4232h", "spi4 cs=AD3 dc=AD4 busy=AD5 reset=AD6 vpp=!AD7"},
        {"ch341a", "spi4 cs=D0 dc=D1 busy=D6 reset=D2 vpp=!D4"},
        {"ch341a-3wire", "spi3 cs=D0 busy=D6 reset=D2 vpp=!D4"},
        {"rpi-hat", "spi4 dc=GPIO25 busy=GPIO24 reset=GPIO17 vci=GPIO18"},
        {"rpi-hat-write-only", "spi4 dc=GPIO25 busy=GPIO24 reset=GPIO17 vci=GPIO18"},
        {"rpi-inky", "spi4 dc=GPIO22 busy=GPIO17 reset=GPIO27"},
        {"sim", "spi4"},
    };
    REQUIRE(shipped_fixture_names().size() == expected.size() + 1);
    CHECK(fixture_named("sim-gang").sockets.size() == 4);
    for (const auto& [name, pins] : expected) {
        const Fixture fixture = fixture_named(name);
        CHECK(fixture.name == name);
        CHECK(wiring(fixture) == pins);
        CHECK(fixture.simulated() == (name == "sim"));
        CHECK(fixture.bus_given == (name != "sim"));
        CHECK(fixture.vpp ==
              (name == "ft232h-spi32" || name.starts_with("rpi-") ? VppMode::none : VppMode::switched));
        REQUIRE(fixture.sockets.size() == 1);
        CHECK(fixture.sockets[0].sim.state.empty());
    }
    CHECK(fixture_named("FT232H").pins.vci->bit == 9);
    CHECK_THAT(error_of([] { return fixture_named("ft232"); }).hint(), contains("'ft232h'"));
}

TEST_CASE("a fixture as a line would write it") {
    const Fixture fixture = written(R"(
adapter = "ftdi"     # ftdi | ch341 | sim
bus = "spi4"         # spi4 | spi3 | 8080 | 6800 | spi32 (SSD1621)
vpp = "switched"     # switched | command | manual | internal | none

[pins]               # "!" = active low
cs = "AD3"
dc = "AD4"
busy = "AD5"
reset = "AD6"
vpp = "!AD7"
vci = "!AC1"         # leave out when VCI is always on

[[socket]]
name = "A"
port = "1-4.2"       # or serial = "FT5X2K1"; channel = "B" on multi-channel parts
)");
    CHECK(fixture.name == "jig");
    CHECK(wiring(fixture) == wiring(fixture_named("ft232h")));
    CHECK(fixture.sockets.at(0).port == "1-4.2");
    CHECK((fixture.readback && !fixture.write_clock && fixture.vpp_settle == 10ms));
}

TEST_CASE("the tuning keys are read") {
    const Fixture fixture =
        written(ftdi() +
                "clock_hz = 4_000_000\nread_clock_hz = 1e6\npin_hold = 3\nvpp_settle_ms = 250\n"
                "vci_settle_ms = 0\nreadback = false\nusb_id = '1209:beef'");
    CHECK(fixture.write_clock->value == 4'000'000);
    CHECK(fixture.read_clock->value == 1'000'000);
    CHECK(fixture.pin_hold == 3);
    CHECK((fixture.vpp_settle == 250ms && fixture.vci_settle == 0ms && !fixture.readback));
    CHECK((fixture.usb_id->vendor == 0x1209 && fixture.usb_id->product == 0xBEEF));
    CHECK(fixture.vpp == VppMode::none);
}

TEST_CASE("pins may be spelt as the schematic has them") {
    CHECK(wiring(written(ftdi("spi3") + "pins.cs2 = '!acbus0'\npins.vci = ' ! Ac7'")) ==
          "spi3 cs=AD3 cs2=AC0 dc=AD4 busy=AD5 reset=AD6 vci=!AC7");
    CHECK_THAT(wiring(written(ftdi("8080"))), contains("wr=AD0 rd=AD2"));
    CHECK_THAT(wiring(written(ftdi("6800") + "pins.rw = '!AD1'\npins.e = 'AD0'")), contains("wr=AD1 rd=AD0"));
}

TEST_CASE("a VPP pin is kept in every mode so that it can be held off") {
    CHECK(written(ftdi() + "pins.vpp = '!AD7'").vpp == VppMode::switched);
    const Fixture manual = written(ftdi() + "vpp = 'Manual'\npins.vpp = '!AD7'");
    CHECK((manual.vpp == VppMode::manual && manual.pins.vpp->active_low));
}

TEST_CASE("a VPP program with a slash is found beside the fixture") {
    TempDir folder;
    const Path file = folder.write(
        "jig.toml", "format = 1\nvpp = 'command'\n" + ftdi() +
                        "[vpp_command]\non = ['bin/psu', '{socket}', 7.50]\noff = ['psu']\ntimeout_ms = 500");
    const VppCommands commands = fixture_named(file.string()).vpp_commands;
    CHECK(commands.on == Words{folder / "bin/psu", "{socket}", "7.50"});
    CHECK(commands.off == Words{"psu"});
    CHECK(commands.timeout == 500ms);
}

TEST_CASE("sockets are told apart by port or serial or channel") {
    const auto sockets =
        written(ftdi() +
                "socket = [{serial = 'X'}, {serial = 'X', channel = 'b'}, {name = 7, port = '1-2'},"
                "{serial = 'Y', port = '1-3'}, {serial = 'Y', port = '10-3.12.1'}]")
            .sockets;
    REQUIRE(sockets.size() == 5);
    CHECK((sockets[1].name == "B" && sockets[1].serial == "X" && sockets[1].channel == 1));
    CHECK(sockets[2].name == "7");
    CHECK(written(ftdi() + "socket = [{channel = 'A'}, {channel = 'B'}]").sockets.size() == 2);
}

TEST_CASE("each simulated socket takes the sim table with its own keys over it") {
    const std::string shared =
        sim() + "[sim]\nstate = '/otp'\nchip = 'SSD1607'\nfaults = ['a']\nvcom = -1.5\n";
    CHECK(written(shared).sockets.at(0).sim.state == "/otp");
    CHECK(written(shared + "[[socket]]").sockets.at(0).sim.state == "/otp");

    const auto sockets =
        written(shared + "[[socket]]\n[[socket]]\nfaults = []\ntemperature_c = 5\nstate = '/own'").sockets;
    const SimSettings& first = sockets.at(0).sim;
    const SimSettings& second = sockets.at(1).sim;
    CHECK((first.state == "/otp/A" && first.chip == "ssd1607" && first.faults == Words{"a"} &&
           !first.temperature));
    CHECK((second.state == "/own" && second.faults.empty() && second.vcom->value == -1500));
    CHECK(second.temperature->celsius() == 5);
}

TEST_CASE("a bad fixture is refused with the pin or socket at fault") {
    const auto [body, message] = each_row<std::string, std::string>({
        {"bus = 'spi4'", "'adapter' is missing"},
        {"adapter = 'ftdi'", "'bus' is missing"},
        {"adapter = 'ftdi'\nbus = 'spi4'", "[pins] table is missing"},
        {ftdi() + "pins.vci = 'AD3'", "jig.toml:8: pin AD3 is used twice: for cs and for vci"},
        {ftdi() + "pins.vci = 'AD0'", "AD0 is used twice: for SCL"},
        {ftdi() + "pins.vpp = '!AD2'", "AD2 is used twice: for SDA"},
        {ftdi("8080") + "pins.vci = '!AC1'", "AC1 is used twice: for data line D1"},
        {ftdi("8080") + "pins.vci = 'AD2'", "AD2 is used twice: for rd"},
        {ftdi("6800") + "pins.wr = 'AD0'\npins.rw = 'AD0'", "the same signal"},
        {ftdi() + "pins.wr = 'AD7'", "spi4 bus has no wr to put on AD7"},
        {ftdi() + "pins.vci = 'AD8'", "no pin 'AD8'"},
        {ftdi() + "pins.vci = 'D4'", "no pin 'D4'"},
        {ftdi() + "pins.scl = 'AD0'", "unknown key 'scl'"},
        {ch341() + "pins.vci = 'AC1'", "no pin 'AC1'"},
        {ch341() + "pins.vci = 'D3'", "D3 is used twice: for SCL"},
        {ch341() + "pins.vpp = 'D7'", "D7 is only an input"},
        {ch341() + "pins.dc = '!D1'", "dc on D1 cannot be inverted"},
        {ch341("spi4"), "needs a dc pin"},
        {ftdi() + "vpp = 'switched'", "needs a vpp pin"},
        {ftdi() + "vpp = 'command'", "needs a [vpp_command]"},
        {ftdi() + "vpp = 'none'\n[vpp_command]", "would never be run"},
        {ftdi() + "[vpp_command]\non = ['a']", "'off' is missing"},
        {ftdi() + "[vpp_command]\non = 'psu on'", "no shell"},
        {ftdi() + "[vpp_command]\non = []", "names no program"},
        {ftdi() + "usb_id = '0403'", "vendor and a product"},
        {ftdi() + "clock_hz = 10", "out of range"},
        {ftdi() + "[sim]", "is for the simulator"},
        {ftdi() + "[[socket]]\nfaults = []", "is for the simulator"},
        {ftdi() + "[socket]", "list of tables"},
        {ftdi() + "[[socket]]\nport = '/dev/ttyUSB0'", "not a USB port path"},
        {ftdi() + "[[socket]]\nchannel = 'C'", "no MPSSE"},
        {ftdi() + "[[socket]]\n[[socket]]", "'A' and 'B' cannot be told apart"},
        {ftdi() + "socket = [{port = '1-1'}, {channel = 'B'}]", "cannot be told apart"},
        {ftdi() + "socket = [{port = '1-1'}, {port = '1-1'}]", "same adapter"},
        {ftdi() + "socket = [{serial = 'X'}, {serial = 'X', port = '1-1'}]", "same adapter"},
        {ch341() + "[[socket]]\nserial = 'X'", "no serial number"},
        {ch341() + "[[socket]]\nchannel = 'B'", "only one channel"},
        {sim() + "socket = [{name = 'a'}, {name = 'A'}]", "same name"},
        {sim() + "socket = [{name = '../a'}]", "cannot name a socket"},
        {sim() + "socket = [{state = 's'}, {state = './s/'}]", "same folder"},
        {sim() + "sim.chip = 'ssd168'", "unknown chip"},
    });
    INFO(body);
    const Error error = error_of([&text = body] { return written(text); });
    CHECK(error.outcome() == Outcome::invalid);
    CHECK_THAT(error.what(), contains("jig.toml:") && contains(message));
    CHECK_FALSE(error.hint().empty());
}

TEST_CASE("a CH341A cannot serve a parallel bus") {
    const Error error = error_of([] { return written(ch341("8080")); });
    CHECK(error.outcome() == Outcome::unsupported);
    CHECK_THAT(error.hint(), contains("FT232H"));
}

}  // namespace epd::test
