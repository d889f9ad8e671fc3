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

TEST_CASE("an empty SSD1621 socket is not passed") {
    Rig rig = segment_rig("");
    rig.set_faults({"empty-socket"});
    fails(rig, words("draw --segments 1"), 4, "no module answers");
}

}  // namespace epd::test
