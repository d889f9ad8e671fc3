#include "tests/transports/sim/rig.hpp"

namespace epd::test {
namespace {

/// A row a word: '.' white, '#' black, 'r' the third colour.
std::string sketch(const TempDir& state) {
    const Picture picture = picture_in(state.path());
    std::string rows;
    for (int y = 0; y < picture.height(); ++y) {
        rows += y == 0 ? "" : " ";
        for (int x = 0; x < picture.width(); ++x) {
            rows += std::string_view(".#r").at(static_cast<std::size_t>(picture.at(x, y)));
        }
    }
    return rows;
}

constexpr std::string_view two_rows = "44 00 00; 45 00 00 01 00; ";

TEST_CASE("the public drivers' traces leave the documented picture") {
    const auto reference = reference_data();
    if (!reference) {
        return;
    }
    for (const DriverTrace& trace : driver_traces) {
        INFO(trace.name);
        CHECK(replay(trace, *reference) == expected_picture(trace));
    }
    const std::filesystem::directory_iterator files(*reference / "traces");
    CHECK(std::distance(begin(files), end(files)) ==
          std::ranges::count(driver_traces, "traces", &DriverTrace::folder));
}

TEST_CASE("the glass shows the planes through the options and the gate scan") {
    const auto [commands, rows] = each_row<std::string, std::string>({
        {"7F", "#..r ##.."},
        {"21 08 00", ".##r ..##"},
        {"21 40 00", "#... ##.."},
        {"21 84 00", "rrr# rrrr"},
        {"21 00 80", ".... ...."},
        {"01 01 00 01", "##.. #..r"},
        {"01 01 00 04", "##.. #..r"},
        {"0F 01 00", ".... ##.."},
    });
    const TempDir state;
    SimRig rig({.glass = {4, 2, Colours::with_red}, .state = state.path()});
    rig.load_lut();
    rig.send(std::string(two_rows) + "24 7F 3F; 26 10 00; " + commands + "; 22 C7; 20");
    CHECK(sketch(state) == rows);
}

TEST_CASE("a glass at source 8 is reached by either the option or the address") {
    const TempDir state;
    SimRig rig({.glass = {4, 1}, .source_offset = 8, .state = state.path()});
    rig.load_lut();
    rig.send(each_of({"21 00 80; 24 5F FF; 22 C7; 20", "24 FF 5F; 22 C7; 20"}));
    CHECK(sketch(state) == "#.#.");
}

TEST_CASE("mode 2 changes only where the planes differ and the picture outlasts the run") {
    const TempDir state;
    for (const char* commands : {"24 3F 3F; 22 C7; 20", "24 AF 0F; 26 AF FF; 22 CF; 20"}) {
        SimRig rig({.glass = {4, 2}, .state = state.path()});
        rig.load_lut();
        rig.send(std::string(two_rows) + commands);
    }
    CHECK(sketch(state) == "##.. ####");
}

TEST_CASE("ping-pong swaps the planes after a refresh in its own mode") {
    const auto [chip, options, stages, swapped] = each_row<std::string, std::string, std::string, bool>({
        {"ssd1680", "00 00 00 00 00 40 00 00 00 00", "CF", true},
        {"ssd1680", "00 00 00 00 00 40 00 00 00 00", "C7", false},
        {"ssd1680", "00 00 00 00 40 00 00 00 00 00", "CF", false},
        {"ssd1675a", "00 00 00 00 40 00 00", "CF", true},
        {"ssd1675a", "00 00 00 00 80 00 00", "C7", true},
        {"ssd1675a", "00 00 00 00 80 00 00", "CF", false},
    });
    CAPTURE(chip, options, stages);
    SimRig rig({.chip = chip});
    rig.load_lut();
    rig.send("37 " + options + "; 24 12 34; 4E 00; 26 56 78; 22 " + stages + "; 20; 41 00");
    CHECK(to_hex(rig.read_ram(2)) == (swapped ? "5678" : "1234"));
    rig.send("41 01");
    CHECK(to_hex(rig.read_ram(2)) == (swapped ? "1234" : "5678"));
}

TEST_CASE("with no matching waveform the panel does not update") {
    const TempDir state;
    SimRig rig({.state = state.path()});
    rig.load_lut();
    rig.send("22 F7; 20");
    CHECK_FALSE(std::filesystem::exists(state / "panel.png"));
}

TEST_CASE("a refresh lasts for the LUT's frames") {
    const auto [chip, repeat_byte] =
        each_row<std::string, std::size_t>({{"ssd1680", 66}, {"ssd1675a", 39}, {"ssd1619a", 39}});
    SimRig rig({.chip = chip});
    Bytes lut = plain_set(chip);
    lut.at(repeat_byte) = 9;
    rig.write(0x32, lut);
    rig.send("22 C0; 20");
    rig.blurt("22 04; 20");
    // A hundred frames at the default 50 Hz.
    CHECK((rig.wait() + 25ms) / 50ms == 40);
}

TEST_CASE("a pair shows one wide picture and BUSY is the first chip's") {
    const TempDir state;
    SimRig rig({.chips = 2, .glass = {7, 1}, .first_width = 4, .state = state.path()},
               each_of({false, true}));
    rig.bus->select(Target::second);
    CHECK_THAT(objection([&] { rig.blurt("22 C0; 20"); }), contains("first chip's clock"));
    rig.sleep(1s);
    rig.bus->select(Target::first);
    rig.send("22 80; 20; 24 7F");
    rig.bus->select(Target::second);
    rig.send("24 DF");
    rig.blurt("22 C0; 20");
    rig.sleep(1ms);
    CHECK_FALSE(rig.bus->busy());
    rig.sleep(1s);
    rig.bus->select(Target::both);
    rig.load_lut();
    rig.send("22 C7; 20");
    CHECK(sketch(state) == "#.....#");
    CHECK_THAT(objection([&] { return rig.read(0x2F, 1); }), contains("both chips"));
}

}  // namespace
}  // namespace epd::test
