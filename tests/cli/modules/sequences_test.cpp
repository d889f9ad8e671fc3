// The order of commands at the module's pins, against the datasheets' operating sequences. Two departures are
// deliberate: VPP goes on only for the burn command, once the staging has been read back, and every burn is
// followed by a reset and a verification. SSD1680 rev 0.14 prints no sequences, and follows SSD1619A's.
// RES# goes low as VCI goes off, since no pin may stay high on an unpowered module.
#include <fmt/core.h>

#include "tests/cli/modules/support.hpp"

namespace epd::test {
namespace {

struct Sheet {
    std::string chip;
    /// From the hardware reset to the end of the block set-up.
    std::string reset;
    /// The frame rate, which SSD1680 has in its LUT.
    std::string timing;
    std::string last_gate;
    std::string last_column;

    [[nodiscard]] std::string whole_ram() const {
        return fmt::format("11 03|44 00 {}|45 00 00 {}|4E 00|4F 00 00", last_column, last_gate);
    }
};

Sheet each_sheet() {
    return GENERATE(Sheet{"ssd1619a", "RESET|12|74 54|7E 3B", "3A 2C|3B 0A|", "2B 01", "31"},
                    Sheet{"ssd1675a", "RESET|12|74 54|7E 3B", "3A 30|3B 0A|", "27 01", "13"},
                    Sheet{"ssd1680", "RESET|12", "", "27 01", "15"});
}

std::string burn_of(std::string_view opcode) {
    return fmt::format("VPP on|{0}|BURN {0}|BURN END|VPP off|22 01|20", opcode);
}

}  // namespace

TEST_CASE("draw follows table 9.1") {
    const Sheet sheet = each_sheet();
    CAPTURE(sheet.chip);
    Rig rig({.panel = sheet.chip});
    seed(rig, "waveform.bin", plain_image(sheet.chip));
    passes(rig, words("draw --pattern checker"));
    // 22=C7 loads no LUT, so the loading that the table gives to the last step has one of its own.
    saw(rig,
        fmt::format("{0}|...|01 {1} 00|{2}3C|...|22 91|20|{3}|24 00 FF|{3}|26 00 00|22 C7|20|RESET|VCI off",
                    sheet.reset, sheet.last_gate, sheet.timing, sheet.whole_ram()));
    CHECK(rig.count("VPP on") == 0);
}

TEST_CASE("the VCOM burn follows table 9.2") {
    const Sheet sheet = each_sheet();
    CAPTURE(sheet.chip);
    Rig rig({.panel = sheet.chip});
    passes(rig, {"program-vcom-otp", "--lut", example_set(sheet.chip), "--yes"});
    saw(rig,
        fmt::format("{0}|...|22 80|20|37 00|...|38 00|...|{1}|"
                    "{0}|...|22 80|20|01 {2} 00|03|04|{3}...|32|...|22 40|20|29 49|28|22 02|20|2D|...|{4}|"
                    "{0}|2D|...|RESET|VCI off",
                    sheet.reset, burn_of("36"), sheet.last_gate, sheet.timing, burn_of("2A")));
    CHECK(rig.count("28") == 1);
    CHECK(rig.count("VPP on") == 2);
}

TEST_CASE("the waveform burn follows table 9.3 over the whole RAM of the chip") {
    const Sheet sheet = each_sheet();
    CAPTURE(sheet.chip);
    Rig rig({.panel = toml_file(fmt::format("chip = '{}'\nwidth = 104\nheight = 212", sheet.chip))});
    passes(rig, burn_image(plain_image(sheet.chip)));
    saw(rig, fmt::format("{0}|22 80|20|{1}|24 10 00|...|27|4E 00|4F 00 00|{2}|"
                         "{0}|22 80|20|{1}|24|4E 00|4F 00 00|31|4E 00|4F 00 00|41 00|27",
                         sheet.reset, sheet.whole_ram(), burn_of("30")));
    CHECK(rig.count("VPP on") == 1);
    CHECK(rig.burned() == OtpFiles{{"waveform.bin", to_hex(plain_image(sheet.chip))}});
}

TEST_CASE("SSD1607 follows tables 10.1 to 10.3") {
    Rig rig({.panel = "ssd1607", .fixture = GENERATE("ft232h-8080", "ft232h-6800")});
    const std::string whole_ram = "11 03|44 00 18|45 00 00 2B 01|4E 00|4F 00 00";

    passes(rig, burn_image(plain_image("ssd1607")));
    saw(rig, "RESET|...|2D");
    saw(rig, fmt::format("RESET|...|37 10|...|22 80|20|...|{}|RESET|...|2D|...|"
                         "RESET|...|22 80|20|{}|24 10 00|...|4E 00|4F 00 00|{}|RESET|...|1A|...|22 90|20|33",
                         burn_of("36"), whole_ram, burn_of("30")));

    passes(rig, words("program-vcom-otp --yes"));
    saw(rig, fmt::format("28|22 02|20|2D|...|RESET|...|37 50|...|22 80|20|...|{}|RESET|...|2D|...|"
                         "01 2B 01 00|03|04|3A|...|32|...|22 40|20|29 09|28|22 02|20|...|{}|RESET|...|2D",
                         burn_of("36"), burn_of("2A")));

    passes(rig, words("draw --pattern checker"));
    saw(rig, fmt::format("RESET|...|01 2B 01 00|03|04|3A|3B|3C|...|{}|24 00 FF|22 C7|20|RESET|VCI off",
                         whole_ram));
}

TEST_CASE("SSD1621 follows tables 15-1 to 15-3") {
    Rig rig({.panel = "ssd1621", .fixture = "ft232h-spi32"});
    passes(rig, words("draw --segments 0,25,92"));
    saw(rig,
        "RESET|...|WRITE 0A D80000|WRITE 01 190000|WRITE 03 400000|WRITE 04 080000|"
        "READ 0B|WRITE 10 000001|...|WRITE 11 000002|...|WRITE 12 000000|...|WRITE 13 100000|...|"
        "WRITE 00 400000|...|"
        "READ 0B|WRITE 00 200000|WRITE 0A 000000|WRITE 0A 200000|RESET|VCI off");
    const std::vector<Duration> times = rig.bench().results().event_times;
    const Duration discharge_began = times.at(times.size() - 3);
    CHECK(times.at(times.size() - 2) - discharge_began >= std::chrono::milliseconds(50));
}

TEST_CASE("sigrok decodes a VCD trace to the commands that the module saw") {
    Rig rig({.panel = "gdeh0213b72"});
    passes(rig, words("init --trace init.vcd"));
    Words commands = rig.events();
    std::erase_if(commands, [](const std::string& event) { return words(event).front().size() != 2; });

    const Finished sigrok = run({.arguments = words("sigrok-cli -I vcd:compress=1000 -i init.vcd "
                                                    "-P spi:clk=sck:mosi=sda:cs=cs -A spi=mosi-transfer"),
                                 .folder = rig.home.path()});
    const Words decoded = lines_in(sigrok.out);
    CAPTURE(sigrok.err);
    CHECK_THAT(sigrok.out, contains("spi-1: 04 41 A8 32\n"));
    REQUIRE(decoded.size() == commands.size());
    for (std::size_t i = 0; i < decoded.size(); ++i) {
        CHECK_THAT(decoded[i], contains("spi-1: " + commands[i]));
    }
}

TEST_CASE("a text trace names the commands and is whole after a failure") {
    Rig rig({.faults = {"dead-vpp"}});
    fails(rig, words("program-user-id --hex CAFE --yes --trace burn.log"), 1, "changed no bit");
    const std::string log = slurp(rig.home / "burn.log");
    std::size_t at = 0;
    for (const char* part : {"FT232H", "vci    on", "write  12 soft reset", "write  38", "CA FE 00",
                             "vpp    on", "write  36", "busy", "vpp    off", "read   2E", "vci    off"}) {
        CAPTURE(part);
        at = log.find(part, at);
        REQUIRE(at != std::string::npos);
    }
}

TEST_CASE("the look for a module sets up the blocks of a chip that needs it") {
    const auto [chip, setup] = GENERATE(table<std::string, std::string>(
        {{"ssd1619a", "74 54|7E 3B|"}, {"ssd1675a", "74 54|7E 3B|"}, {"ssd1680", ""}}));
    Rig rig({.panel = chip});
    passes(rig, {"run", toml_file("name = 'n'\n[[step]]\ndo = 'status'"), "--units", "1"});
    saw(rig, "VCI on|RESET|" + setup + "4E|4F|24|...|27|RESET|VCI off");
}

}  // namespace epd::test
