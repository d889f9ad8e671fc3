// The engineers' tools, and boards with fewer wires.

#include <fmt/core.h>

#include "core/image/patterns.hpp"
#include "tests/cli/modules/support.hpp"
#include "tests/transports/sim/replay.hpp"

namespace epd::test {
namespace {

/// The shipped FT232H wiring, less the `missing` wires.
std::unique_ptr<Rig> board_without(const Words& missing, const std::string& panel = "ssd1680") {
    std::string text = "adapter = 'ftdi'\nbus = 'spi4'\n[pins]\ncs = 'AD3'\ndc = 'AD4'\nvpp = '!AD7'\n";
    for (const char* line : {"busy = 'AD5'\n", "reset = 'AD6'\n", "vci = '!AC1'\n"}) {
        text += std::ranges::count(missing, words(line).front()) == 0 ? line : "";
    }
    auto rig = std::make_unique<Rig>(RigSpec{.panel = panel, .fixture = toml_file(text)});
    for (const std::string& wire : missing) {
        rig->bench().site().pins[wire] = "";
    }
    return rig;
}

}  // namespace

TEST_CASE("draw tries a VCOM over every other and says which it uses") {
    Rig rig({.panel = toml_file("chip = 'ssd1680'\nvcom = -2.5"), .fixture = "sim"});
    CHECK_THAT(rig.run({"draw", "--pattern", "white", "--lut", example_set("ssd1680")}).err,
               contains("-1.5 V is used, in place of the profile's -2.5 V"));
    seed_waveform(rig.module(), "ssd1680");
    seed(rig, "vcom.bin", Bytes{0x48});
    CHECK(passes(rig, words("draw --pattern white --vcom -1.2")).at("vcom_source") == "option");
    saw(rig, "22 91|20|2C 30|...|22 C7");
    fails(rig, words("draw --pattern white --vcom 1.2"), 2, "out of range", "-1.2 V");
}

TEST_CASE("four greys reach the glass by their bits") {
    Rig rig({.panel = "gdey027t91", .fixture = "sim"});
    Words command{"draw",
                  "--pattern",
                  "bars",
                  "--greys",
                  "4",
                  "--lut",
                  source_dir() / "profiles/waveforms/ssd1680-example-greys.txt"};
    passes(rig, command);
    CHECK(picture_in(rig.module()) == make_pattern(Pattern::bars, {176, 264, Colours::with_greys}));
    command.insert(command.end(), {"--grey-bits", "11,01,10,00"});
    passes(rig, command);
    CHECK(picture_in(rig.module()).at(22, 0) == Ink::light);
    command.back() = "00,00,10,11";
    fails(rig, command, 2, "two bits of its own");
    fails(rig, words("draw --pattern bars --greys 4"), 2, "waveform that is made for them", "--lut");
}

TEST_CASE("read-lut gives the set of a temperature as a file that draw takes") {
    const auto [chip, trait, size] = each_row<std::string, std::string, std::size_t>(
        {{"ssd1683", "no-crc", 233}, {"ssd1677", "load-hidden", 105}, {"ssd1681", "lut-is-set", 159}});
    Rig rig({.panel = chip, .fixture = "sim", .traits = {trait}});
    seed(rig, "waveform.bin", plain_image(chip));
    for (const auto& [celsius, set] : {std::pair{"10", 0}, {"11", 1}}) {
        passes(rig, {"read-lut", "--at", celsius, "--output", "loaded.bin"});
        Bytes expected = plain_set(chip);
        expected[0] = low_byte(0x10 | set);
        expected.resize(size);
        CHECK(slurp_bytes(rig.home / "loaded.bin") == expected);
    }
    passes(rig, words("draw --pattern white --lut loaded.bin"));
    fails(rig, words("read-lut --at 61"), 6, "no waveform for 61 C");
}

TEST_CASE("the RAM test names bad cells and does not blame them for a bad link") {
    Rig rig({.fixture = "sim", .faults = {"stuck-ram=0"}});
    CHECK(fails(rig, {"ram-test"}, 1, "1 bad cell").at("result").at("cells") == Words{"plane 0x24 x=3 y=0"});
    rig.set_faults({"stuck-ram=13023"});
    fails(rig, {"ram-test"}, 1, "plane 0x26 x=171 y=295");
    rig.set_faults({"shared-ram-row"});
    fails(rig, {"ram-test"}, 1, "plane 0x24 x=0 y=8");
    rig.set_faults({"noisy-link"});
    fails(rig, {"ram-test"}, 3, "unreliable");
    rig.set_faults({"empty-socket"});
    CHECK(rig.run({"ram-test"}).exit_code == 4);
}

TEST_CASE("a study finds the shortest sensing that agrees with the longest") {
    // The code is 72 less 7.2 x exp(-time / settling), which is within one step from 1.57 settling times on.
    const auto [settle_ms, shortest] = each_row<int, int>({{0, 1}, {700, 2}, {3000, 5}});
    Rig rig({.fixture = toml_file(fmt::format("adapter = 'sim'\n[sim]\nvcom_settle_ms = {}", settle_ms))});
    const Json result =
        passes(rig, {"vcom-sense", "--study", "--max", "-1.75", "--lut", example_set("ssd1680")});
    CHECK(result.at("shortest_seconds") == shortest);
    CHECK(result.at("vcom_volts") == -1.8);
    CHECK(rig.count("28") == 24);
}

TEST_CASE("a board with no BUSY or no reset wire draws and does not burn") {
    const std::string missing = each_of({"busy", "reset"});
    const auto board = board_without({missing}, "gdey0213b74");
    Rig& rig = *board;
    const Ran drawn = rig.run({"draw", "--pattern", "card", "--lut", example_set("ssd1680")});
    CHECK(drawn.exit_code == 0);
    CHECK(rig.violations() == Words{});
    CHECK((drawn.err.find("worst known time") != std::string::npos) == (missing == "busy"));
    CHECK(picture_in(rig.module()) == make_pattern(Pattern::card, {122, 250}));
    passes(rig, {"doctor"});
    CHECK(passes(rig, {"identify"}).at("chip") == "ssd1680");
    fails(rig, words("program-user-id --text A --yes"), 6, "no " + missing + " wire");
}

TEST_CASE("with no BUSY wire the longest cool-down is waited out") {
    const auto rig = board_without({"busy"});
    rig->set_faults({"hv-not-ready"});
    fails(*rig, words("detect-hv --cool-down-ms 80 --cool-down-loops 7"), 1, "HV is not ready");
    CHECK(rig->violations() == Words{});
}

TEST_CASE("with no reset wire and no VCI switch the booster is stopped once the chip listens again") {
    const auto rig = board_without({"reset", "vci"});
    rig->bench().site().injections = {{bench::Fault::sigint, bench::at_event("29", 1, 20)}};
    fails(*rig, {"vcom-sense", "--lut", example_set("ssd1680"), "--seconds", "2"}, 130, "nterrupted");
    saw(*rig, "28|...|INJECT|...|12");
    CHECK(rig->violations() == Words{});
}

TEST_CASE("a board with a short reset has RES# raised before the first pulse") {
    const auto times_low = [](const std::string& keys) {
        Rig rig({.fixture = ftdi_fixture(keys)});
        passes(rig, {"init"});
        return rig.count("RESET");
    };
    // Otherwise RES# is low from power on to the end of that pulse.
    CHECK(times_low("reset_ms = 2") == times_low("reset_ms = 10") + 1);
}

TEST_CASE("with no panel the trace holds the search for the chip as well as the command") {
    const TempDir home;
    const std::string command = each_of({"identify", "status", "doctor"});
    CHECK(run(program(home, {"--fixture", "sim", "--trace", "trace", command})).exit_code == 0);
    const std::string trace = slurp(home / "trace");
    const std::size_t first_end = trace.find(" close ");
    CHECK(trace.find(" open ", first_end) != std::string::npos);
    // The search alone reads RAM before it has set an X address.
    CHECK(trace.find("read RAM") < std::min(first_end, trace.find("X counter")));
}

TEST_CASE("the reset pulse is as long as the fixture says") {
    const auto time_of = [](const std::string& keys) {
        Rig rig({.fixture = ftdi_fixture(keys)});
        passes(rig, {"init"});
        return rig.bench().results().counters.elapsed;
    };
    // One reset is for the check of the chip, and the other clears what that has written.
    CHECK(std::chrono::round<std::chrono::milliseconds>(time_of("reset_ms = 9") - time_of("reset_ms = 2"))
              .count() == 14);
}

}  // namespace epd::test
