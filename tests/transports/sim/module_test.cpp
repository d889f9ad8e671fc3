#include <set>

#include "tests/transports/sim/rig.hpp"

namespace epd::test {
namespace {

TEST_CASE("RAM is random at power-on and survives resets") {
    SimRig rig;
    const Bytes first = rig.read_ram(64);
    rig.reset();
    CHECK(rig.read_ram(64) == first);
    rig.bus->set(Signal::vci, false);
    rig.bus->set(Signal::vci, true);
    CHECK(rig.read_ram(64) != first);
}

TEST_CASE("the counter follows the window and the entry mode") {
    const auto [setup, rows] = each_row<std::string, std::string>({
        {"11 03; 44 00 01; 45 00 00 01 00; 4E 00; 4F 00 00", "05020304"},
        {"11 07; 44 00 01; 45 00 00 01 00; 4E 00; 4F 00 00", "05030204"},
        {"11 01; 44 00 01; 45 01 00 00 00; 4E 00; 4F 01 00", "03040502"},
        // The pixels of each byte run leftward too.
        {"11 02; 44 01 00; 45 00 00 01 00; 4E 01; 4F 00 00", "40A020C0"},
    });
    SimRig rig;
    rig.send(setup + "; 24 01 02 03 04 05; 11 03; 44 00 01; 45 00 00 01 00");
    CHECK(to_hex(rig.read_ram(4)) == rows);
}

TEST_CASE("a RAM read has a dummy byte and moves the counter on") {
    SimRig rig({}, each_of({false, true}));
    rig.send("26 AA BB; 4E 00; 24 11 22 33; 4E 00");
    CHECK(rig.read(0x27, 3).substr(3) == "11 22");
    CHECK(rig.read(0x27, 2).substr(3) == "33");
    rig.send("41 01");
    CHECK(rig.read_ram(2) == Bytes{0xAA, 0xBB});
}

TEST_CASE("the chip's own pattern is a chequerboard") {
    SimRig rig;
    rig.send("47 81; 44 00 03");
    const std::string hex = to_hex(rig.read_ram(36));
    CHECK(hex.substr(56) == "FFFF00000000FFFF");
}

TEST_CASE("each chip shows its own status and register lengths") {
    const auto [chip, status, lut] = each_row<std::string, std::string, std::size_t>(
        {{"ssd1680", "01", 153}, {"ssd1675a", "21", 70}, {"ssd1619a", "21", 70}});
    SimRig rig({.chip = chip});
    CHECK(rig.read(0x2F, 1) == status);
    rig.write(0x32, varied_bytes(160));
    Bytes expected = varied_bytes(lut);
    expected.resize(160);
    CHECK(rig.bus->read(0x33, 160) == expected);
}

TEST_CASE("registers show what was written until a reset shows the OTP") {
    SimRig rig({.chip = "ssd1675a"});
    rig.send("2C 48; 37 00 01 02 03 00 05 06; 38 01 02 03 04 05 06 07 08 09 0A");
    CHECK(rig.read(0x2D, 8) == "00 48 01 02 03 00 05 06");
    SECTION("unburned") {
        rig.reset();
        CHECK(is_blank(rig.bus->read(0x2D, 8)));
        CHECK(is_blank(rig.bus->read(0x2E, 10)));
    }
    SECTION("burned") {
        rig.burn("2A; 36");
        CHECK(rig.read(0x2D, 8) == "00 48 01 02 03 00 05 06");
        CHECK(rig.read(0x2E, 10) == "01 02 03 04 05 06 07 08 09 0A");
    }
}

TEST_CASE("a burn only sets bits and the spare VCOM slot starts blank") {
    SimRig rig;
    rig.burn("2C 48; 2A; 09 01 02 03 04; 08");
    rig.burn("2C 03; 2A");
    CHECK(rig.read(0x2D, 2) == "00 4B");
    CHECK(rig.read(0x0A, 4) == "01 02 03 04");
    rig.burn("37 80 00 00 00 00 00 00 00 00 00; 36; 2C 30; 2A");
    CHECK(rig.read(0x2D, 2) == "80 30");
}

TEST_CASE("the waveform burns from the counter and past the documented map") {
    const auto [chip, map] =
        each_row<std::string, std::size_t>({{"ssd1680", 5832}, {"ssd1675a", 1975}, {"ssd1619a", 1975}});
    SimRig rig({.chip = chip});
    const Bytes image = varied_bytes(map + 9);
    rig.stage(image);
    rig.burn("4E 01; 30");
    CHECK(rig.read_waveform(map + 8) == Bytes(image.begin() + 1, image.end()));
}

TEST_CASE("the internal programming voltage needs no VPP") {
    SimRig rig;
    rig.send("22 80; 20; 39 03; 2C 48; 2A");
    rig.reset();
    CHECK(rig.read(0x2D, 2) == "00 48");
}

TEST_CASE("the last range that matches temperature and mode gives the set") {
    // Table 6-8's last two ranges, 30 to 35 and 33 to 127.9, and one for mode 2 over everything.
    Bytes image(5724);
    image[158] = 0x10;
    image[159 + 158] = 0x20;
    image[318 + 158] = 0x30;
    append(image, Bytes{0xE0, 0x01, 0x23, 0x10, 0xF2, 0x7F, 0x00, 0xF8, 0x7F});
    SimRig rig;
    rig.stage(image);
    rig.burn("30; 37 00 04 00 00 00 00 00 00 00 00; 36");
    const auto [commands, vcom] = each_row<std::string, std::string>({
        {"1A 1E 00; 22 91", "00"},
        {"1A 1E 10; 22 91", "10"},
        {"1A 21 00; 22 91", "10"},
        {"1A 22 00; 22 91", "20"},
        {"1A E7 00; 22 99", "30"},
    });
    rig.send(commands + "; 20");
    CHECK(rig.read(0x2D, 2) == "00 " + vcom);
}

TEST_CASE("SSD1607 has two banks and falls back to set 0") {
    SimRig rig({.chip = "ssd1607", .strap = BusKind::i8080});
    Bytes image(224);
    image[0] = 0xA0;
    image[32] = 0xA1;
    append(image, Bytes{0x40, 0x01, 0x19});
    rig.stage(image);
    rig.burn("37 10; 36; 30");
    rig.send("1A 19 00; 22 90; 20");
    CHECK(rig.read(0x33, 1) == "A1");
    rig.send("1A 19 10; 22 90; 20");
    CHECK(rig.read(0x33, 1) == "A0");

    rig.stage({0x05});
    rig.burn("37 30; 36; 30");
    rig.send("22 90; 20");
    CHECK(rig.read(0x33, 1) == "05");
    CHECK(rig.read(0x2D, 2) == "30 00");
}

TEST_CASE("sensing takes its time and finds the module's VCOM") {
    const auto [chip, duration, code] = each_row<std::string, std::string, std::string>(
        {{"ssd1619a", "29 42", "48"}, {"ssd1607", "29 02", "5A"}});
    SimRig rig({.chip = chip, .strap = chip == "ssd1607" ? BusKind::m6800 : BusKind::spi4});
    rig.load_lut();
    rig.send("22 C0; 20; " + duration);
    rig.blurt("28");
    CHECK(rig.wait() / 100ms == 30);
    CHECK(rig.read(0x2D, 2) == "00 " + code);
}

TEST_CASE("speed shortens long BUSY times to no less than 20 ms") {
    SimRig rig({.speed = 10'000});
    rig.load_lut();
    rig.send("22 C0; 20");
    rig.blurt("28");
    CHECK(rig.wait() / 5ms == 4);
}

TEST_CASE("temperature comes from the chosen sensor") {
    SimRig rig({.temperature = {-5 * 16 - 1}});
    CHECK(rig.read(0x1B, 2) == "7F F0");
    rig.send("22 A0; 20");
    CHECK(rig.read(0x1B, 2) == "FA E0");
    rig.send("1C 03 00 00; 20");
    CHECK(rig.read(0x1B, 2) == "50 00");
    rig.send("18 80; 20");
    CHECK(rig.read(0x1B, 2) == "FA F0");
}

TEST_CASE("the CRC repeats and depends on RAM") {
    SimRig rig;
    const auto crc_of = [&](const Bytes& image) {
        rig.stage(image);
        rig.send("34");
        return rig.read(0x35, 2);
    };
    const std::string crc = crc_of({1, 2});
    CHECK(crc_of({1, 3}) != crc);
    CHECK(crc_of({1, 2}) == crc);
}

TEST_CASE("BUSY rises late after a software reset") {
    SimRig rig;
    rig.blurt("12");
    rig.sleep(1ms);
    CHECK_FALSE(rig.bus->busy());
    rig.sleep(2ms);
    CHECK(rig.bus->busy());
}

TEST_CASE("deep sleep holds BUSY until a reset and mode 2 loses RAM") {
    const bool keeps = each_of({true, false});
    SimRig rig;
    const Bytes before = rig.read_ram(16);
    rig.send(keeps ? "10 01" : "10 03");
    CHECK(rig.bus->busy());
    rig.reset();
    CHECK_FALSE(rig.bus->busy());
    CHECK((rig.read_ram(16) == before) == keeps);
}

TEST_CASE("each next module is blank with a VCOM of its own") {
    SimRig rig;
    std::set<int> codes;
    for (int module = 0; module < 20; ++module) {
        CHECK(rig.read(0x2D, 2) == "00 00");
        rig.load_lut();
        rig.send("22 C0; 20; 29 40; 28");
        codes.insert(rig.bus->read(0x2D, 2)[1]);
        rig.burn("2A");
        REQUIRE(rig.bus->load_next_module());
        rig.reset();
    }
    CHECK(codes.size() > 3);
    CHECK(*codes.begin() >= 72 - 4);
    CHECK(*codes.rbegin() <= 72 + 4);
}

}  // namespace
}  // namespace epd::test
