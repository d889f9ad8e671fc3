// The segment driver, alone and as a pair.
#include "tests/cli/modules/support.hpp"

namespace epd::test {
namespace {

Rig segment_rig(const std::string& keys) {
    return Rig(
        {.panel = toml_file("chip = 'ssd1621'\n" + keys), .fixture = each_of({"sim", "ft232h-spi32"})});
}

std::string segments_on(const Rig& rig) {
    return lines_in(slurp(rig.module() / "segments.txt")).at(0);
}

/// "RESULT WIRE" of doctor's check of CL.
std::string clock_check_in(const Json& result) {
    for (const Json& check : result.at("checks")) {
        if (check.at("name") == "clock") {
            return check.at("result").get<std::string>() +
                   (check.at("wire").is_null() ? "" : " " + check.at("wire").get<std::string>());
        }
    }
    return "";
}

}  // namespace

TEST_CASE("segments go by number or by the profile's names") {
    Rig rig = segment_rig("[segments]\nbattery = 5\nbars = '22-25'");
    passes(rig, words("draw --segments bars,0,battery,91-92"));
    CHECK(segments_on(rig) == "0,5,22,23,24,25,91,92");
    fails(rig, words("draw --segments batery"), 2, "batery", "battery");
    fails(rig, words("draw --segments 93"), 2, "93");
}

TEST_CASE("pulse and polarity come from the profile or the command line") {
    Rig rig = segment_rig("pulse_ms = 640\npolarity = 'inverted'");
    passes(rig, words("draw --segments 1"));
    saw(rig, "WRITE 01 200000|WRITE 03 400000|WRITE 04 480000");
    passes(rig, words("draw --segments 1 --pulse-ms 35 --polarity 0"));
    saw(rig, "WRITE 01 070000|WRITE 03 000000|WRITE 04 080000");
    fails(rig, words("draw --segments 1 --pulse-ms 33"), 2, "a pulse of 33 ms");
}

TEST_CASE("SSD1621 reads its sensor and locks its registers") {
    Rig rig = segment_rig("");
    // Table 7-1 has 28 for 20 C and 29 for 25 C, and the module is at 23 C.
    CHECK(passes(rig, {"temperature"}).at("temperature_c") == 25);
    saw(rig, "WRITE 0A 030000|READ 0B");
    CHECK(passes(rig, words("draw --segments 7 --lock")).at("locked") == true);
    saw(rig, "WRITE 0A 200000|...|WRITE 05 C00000");
    CHECK(segments_on(rig) == "7");
}

TEST_CASE("two SSD1621 share one bus") {
    Rig rig = segment_rig("chips = 2");
    passes(rig, words("draw --segments 0,92,93,185"));
    CHECK(segments_on(rig) == "0,92,93,185");
}

TEST_CASE("the second SSD1621 begins at first_width") {
    Rig rig = segment_rig("chips = 2\nwidth = 100\nfirst_width = 50");
    passes(rig, words("draw --segments 49,50,99"));
    saw(rig,
        "WRITE 12 000002|READ 12|WRITE 13 000000|READ 13|WRITE 30 000001|READ 30|WRITE 31 000000|READ 31|"
        "WRITE 32 000002");
    CHECK(segments_on(rig) == "49,50,99");
}

TEST_CASE("the lock is checked on both SSD1621 of a pair") {
    Rig rig = segment_rig("chips = 2");
    CHECK(passes(rig, words("draw --segments 3,95 --lock")).at("locked") == true);
    for (const std::string chip : {"first", "second"}) {
        rig.set_faults({"ignore-lock=" + chip});
        const Json reply =
            fails(rig, words("draw --segments 3,95 --lock"), 1, chip + " chip still takes writes");
        CHECK(reply.at("error").at("cause") == "not-locked");
    }
}

TEST_CASE("an SSD1621 whose sensor is dead fails") {
    Rig rig = segment_rig("");
    rig.set_faults({"dead-sensor"});
    for (const char* command : {"temperature", "status"}) {
        const Json reply = fails(rig, {command}, 1, "reads -80 C", "reject the unit");
        CHECK(reply.at("error").at("cause") == "no-temperature");
    }
}

TEST_CASE("sleep masks the clock of SSD1621 after the discharge and the next command wakes it") {
    Rig rig = segment_rig("chips = 2");
    passes(rig, {"sleep"});
    saw(rig, "WRITE 00 200000|...|WRITE 2A 200000|WRITE 03 500000");
    passes(rig, words("draw --segments 2,94"));
    CHECK(segments_on(rig) == "2,94");
}

TEST_CASE("doctor checks the clock of SSD1621 and leaves its glass alone") {
    Rig rig = segment_rig(each_of({"", "chips = 2"}));
    passes(rig, words("draw --segments 4,9"));
    CHECK(clock_check_in(passes(rig, {"doctor"})) == "ok");
    saw(rig, "WRITE 00 600000|...|WRITE 00 200000|...|WRITE 0A 200000");
    CHECK(segments_on(rig) == "4,9");
}

TEST_CASE("doctor names CL when an update of SSD1621 does not run") {
    const auto [keys, fault, message] = each_row<std::string, std::string, std::string>({
        {"", "no-clock", "never begins"},
        {"chips = 2", "no-clock=second", "never begins"},
        {"", "clock-stops", "never ends"},
    });
    CAPTURE(fault);
    Rig rig({.panel = toml_file("chip = 'ssd1621'\n" + keys), .fixture = "ft232h-spi32", .faults = {fault}});
    CHECK(clock_check_in(fails(rig, {"doctor"}, 3, message, "32 kHz").at("result")) == "fail CL");
    // The datasheet is silent on an update with the outputs off, so an ordinary one has the last word.
    CHECK(rig.count("WRITE 00 400000") == (message == "never begins" ? 1 : 0));
    CHECK(rig.count("WRITE 0A 200000") == rig.count("WRITE 0A D80000"));
}

TEST_CASE("doctor points at CL too when an SSD1621 does not reset") {
    Rig rig({.panel = "ssd1621", .fixture = "sim", .faults = {"reset-not-connected"}});
    CHECK(clock_check_in(fails(rig, {"doctor"}, 3, "does not reset").at("result")) == "skipped");
}

TEST_CASE("doctor says that it cannot see CL on a link that cannot read") {
    Rig rig({.panel = "ssd1621",
             .fixture = toml_file("adapter = 'ftdi'\nbus = 'spi32'\nvpp = 'none'\nreadback = false\n"
                                  "[pins]\ncs = 'AD3'\nreset = 'AD6'\nvci = '!AC1'")});
    CHECK(clock_check_in(passes(rig, {"doctor"})) == "skipped");
}

TEST_CASE("an empty SSD1621 socket is not passed") {
    Rig rig = segment_rig("");
    rig.set_faults({"empty-socket"});
    fails(rig, words("draw --segments 1"), 4, "no module answers");
}

}  // namespace epd::test
