// The order of commands at the module's pins, against the datasheets' operating sequences. A "..." stands
// where our own checks come between a table's steps; it never hides a reset or a change of VPP. SSD1680 rev
// 0.14 prints no sequences, and follows SSD1619A's. RES# goes low as VCI goes off, since no pin may stay high
// on an unpowered module.
#include <fmt/core.h>

#include "tests/cli/modules/support.hpp"

namespace epd::test {
namespace {

struct Sheet {
    std::string chip;
    /// From the hardware reset to the end of the block set-up.
    std::string reset;
    /// The frame rate. SSD1680 has that in its LUT, and gets 0x2B in its place.
    std::string timing;
    std::string last_gate;
    std::string last_column;

    [[nodiscard]] std::string whole_ram() const {
        return fmt::format("11 03|44 00 {}|45 00 00 {}|4E 00|4F 00 00", last_column, last_gate);
    }
};

Sheet each_sheet() {
    return each_of({Sheet{"ssd1619a", "RESET|12|74 54|7E 3B", "3A 2C|3B 0A|", "2B 01", "31"},
                    Sheet{"ssd1675a", "RESET|12|74 54|7E 3B", "3A 30|3B 0A|", "27 01", "13"},
                    Sheet{"ssd1680", "RESET|12", "2B 04 63|", "27 01", "15"}});
}

std::string burn_of(std::string_view opcode) {
    return fmt::format("{0}|BURN {0}|BURN END", opcode);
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
        fmt::format(
            "{0}|...|01 {1} 00|{2}3C|...|22 91|20|{3}|24 00 FF|{3}|26 00 00|...|22 C7|20|...|RESET|VCI off",
            sheet.reset, sheet.last_gate, sheet.timing, sheet.whole_ram()));
    CHECK(rig.count("VPP on") == 0);
}

TEST_CASE("the VCOM burn follows table 9.2") {
    const Sheet sheet = each_sheet();
    CAPTURE(sheet.chip);
    Rig rig({.panel = sheet.chip});
    passes(rig, {"program-vcom-otp", "--lut", example_set(sheet.chip), "--yes"});
    saw(rig, fmt::format("VPP on|{0}|22 80|20|37 00|...|{1}|VPP off|"                 // 1-5
                         "01 {2} 00|03|04|{3}...|32|...|22 40|20|29 49|28|22 02|20|"  // 6-9
                         "...|VPP on|{4}|22 01|20|VPP off|"                           // 9-12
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
    saw(rig, fmt::format("VPP on|{0}|22 80|20|{1}|24 10 00|"            // 2-12
                         "...|27|4E 00|4F 00 00|{2}|22 01|20|VPP off|"  // 13-16
                         "{0}|...|22 80|20|{1}|24|4E 00|4F 00 00|31|4E 00|4F 00 00|41 00|27",
                         sheet.reset, sheet.whole_ram(), burn_of("30")));
    CHECK(rig.count("VPP on") == 1);
    CHECK(rig.burned() == OtpFiles{{"waveform.bin", to_hex(plain_image(sheet.chip))}});
}

TEST_CASE("SSD1607 follows tables 10.1 to 10.3") {
    Rig rig({.panel = "ssd1607", .fixture = each_of({"ft232h-8080", "ft232h-6800"})});
    const std::string whole_ram = "11 03|44 00 18|45 00 00 2B 01|4E 00|4F 00 00";

    passes(rig, burn_image(plain_image("ssd1607")));
    saw(rig, fmt::format("VPP on|RESET|2D|...|37 10|...|22 80|20|{}|"           // 2-7
                         "{}|24 10 00|...|4E 00|4F 00 00|{}|22 01|20|VPP off|"  // 8-11
                         "RESET|2D|...|1A|...|22 91|20|33",
                         burn_of("36"), whole_ram, burn_of("30")));
    CHECK(rig.count("VPP on") == 1);
    CHECK(rig.count("12") == 0);

    passes(rig, words("program-vcom-otp --yes"));
    saw(rig, fmt::format("28|22 02|20|2D|...|"                                    // the pass that only senses
                         "VPP on|RESET|2D|...|37 50|...|22 80|20|{}|VPP off|"     // 1-6
                         "01 2B 01 00|03|04|3A|...|32|...|22 40|20|28|22 02|20|"  // 7-9
                         "...|VPP on|{}|22 01|20|VPP off|RESET|2D",               // 9-12
                         burn_of("36"), burn_of("2A")));
    CHECK(rig.count("VPP on") == 2);
    CHECK(rig.count("12") == 0);

    passes(rig, words("draw --pattern checker"));
    saw(rig,
        fmt::format("RESET|...|01 2B 01 00|03|04|3A|3B|3C|...|{}|24 00 FF|...|22 C7|20|...|RESET|VCI off",
                    whole_ram));
    CHECK(rig.count("12") == 0);
}

TEST_CASE("the late order has VPP on for each burn command alone and the plan and the record say so") {
    Rig rig({.panel = "ssd1675a", .fixture = ftdi_fixture("vpp = 'switched'\nvpp_order = 'late'")});
    const auto result = passes(rig, burn_image(plain_image("ssd1675a")));
    saw(rig, fmt::format("27|4E 00|4F 00 00|VPP on|{}|VPP off|22 01|20|RESET", burn_of("30")));
    CHECK(result.at("vpp_order") == "late");
    CHECK_THAT(result.at("plan").dump(), contains("VPP order: late") && contains("evidence: derived"));
    CHECK_THAT(rig.run_text(words("report --jsonl /dev/stdout")).out,
               contains("vpp_order") && contains("\"late\""));

    passes(rig, words("program-vcom-otp --yes"));
    saw(rig, fmt::format("37 00|...|VPP on|{}|VPP off|...|28|...|VPP on|{}|VPP off|22 01", burn_of("36"),
                         burn_of("2A")));
}

TEST_CASE("a plan says datasheet only of what is sent as printed") {
    const auto [panel, command, evidence] = each_row<std::string, std::string, std::string>({
        {"ssd1675a", "program-vcom-otp", "evidence: datasheet"},
        {"ssd1675a", "program-vcom-otp --volts -1.8", "evidence: derived"},
        {"ssd1675a", "program-user-id --hex 01", "evidence: derived"},
        {"ssd1680", "program-vcom-otp", "evidence: derived"},
    });
    Rig rig({.panel = panel, .fixture = "sim"});
    seed(rig, "waveform.bin", plain_image(panel));
    const auto result = passes(rig, words(command + " --dry-run"));
    CHECK_THAT(result.at("plan").dump(), contains(evidence) && contains("VPP order: datasheet"));
    CHECK(result.at("vpp_order") == "datasheet");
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
    for (const char* part : {"FT232H", "vci    on", "write  12 soft reset", "vpp    on", "write  38",
                             "CA FE 00", "write  36", "busy", "vpp    off", "read   2E", "vci    off"}) {
        CAPTURE(part);
        at = log.find(part, at);
        REQUIRE(at != std::string::npos);
    }
}

TEST_CASE("the look for a module sets up the blocks of a chip that needs it") {
    const auto [chip, setup] = each_row<std::string, std::string>(
        {{"ssd1619a", "74 54|7E 3B|"}, {"ssd1675a", "74 54|7E 3B|"}, {"ssd1680", ""}});
    Rig rig({.panel = chip});
    passes(rig, {"run", toml_file("name = 'n'\n[[step]]\ndo = 'status'"), "--units", "1"});
    saw(rig, "VCI on|RESET|" + setup + "4E|4F|24|...|27|RESET|VCI off");
}

}  // namespace epd::test
