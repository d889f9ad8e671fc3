#include <set>

#include <fmt/core.h>

#include "core/text/values.hpp"
#include "tests/cli/modules/support.hpp"

namespace epd::test {
namespace {

/// Of the checks with `verdict`, what each has under `key`.
Words checks_that(const nlohmann::json& result, const std::string& verdict, const std::string& key) {
    std::set<std::string> found;
    for (const auto& check : result.at("checks")) {
        if (check.at("result") == verdict) {
            found.insert(check.at(key).is_null() ? "" : check.at(key).get<std::string>());
        }
    }
    return {found.begin(), found.end()};
}

void check_harmless(const Rig& rig) {
    CHECK(rig.count("VPP on") == 0);
    CHECK(rig.count("BURN") == 0);
    CHECK(rig.burned().empty());
}

void check_blames(Rig& rig, const std::string& wire, int exit_code = 3) {
    CHECK(checks_that(fails(rig, {"doctor"}, exit_code, "").at("result"), "fail", "wire") == Words{wire});
    check_harmless(rig);
}

}  // namespace

TEST_CASE("doctor names the wire of each simulated fault") {
    const auto [fault, wire] = each_row<std::string, std::string>({
        {"sda-not-returned", "SDA"},
        {"busy-floating", "BUSY"},
        {"busy-grounded", "BUSY"},
        {"reset-not-connected", "RES#"},
        {"dc-cs-swapped", "D/C# and CS#"},
        {"wrong-bus-mode", "BS1"},
        {"noisy-link", "SDA, SCL or ground"},
        {"empty-socket", "VCI, CS# or SCL"},
    });
    const auto [panel, fixture] = each_row<std::string, std::string>(
        {{"ssd1680", "sim"}, {"ssd1675a", "ft232h"}, {"ssd1619a", "ch341a"}});
    CAPTURE(fault, fixture);
    Rig rig({.panel = panel, .fixture = fixture, .faults = {fault}});
    check_blames(rig, wire, fault == "empty-socket" ? 4 : 3);
}

TEST_CASE("doctor names the wire on the other buses") {
    const auto [panel, fixture, fault, wire] = each_row<std::string, std::string, std::string, std::string>({
        {"ssd1680", "ft232h-3wire", "wrong-bus-mode", "BS1"},
        {"ssd1680", "ch341a-3wire", "wrong-bus-mode", "BS1"},
        {"ssd1680", "ft232h-3wire", "sda-not-returned", "SDA"},
        {"ssd1607", "ft232h-8080", "wrong-bus-mode", "BS1"},
        {"ssd1607", "ft232h-6800", "wrong-bus-mode", "BS1"},
        {"ssd1607", "ft232h-8080", "dc-cs-swapped", "D/C# and CS#"},
        {"ssd1607", "ft232h-8080", "reset-not-connected", "RES#"},
        {"ssd1607", "ft232h", "busy-floating", "BUSY"},
    });
    CAPTURE(fault, fixture);
    Rig rig({.panel = panel, .fixture = fixture, .faults = {fault}});
    check_blames(rig, wire);
}

TEST_CASE("doctor names a wire that is cut or crossed on the jig") {
    Rig rig;
    bench::Site& site = rig.bench().site();
    SECTION("SDA") {
        site.sda_returned = false;
        check_blames(rig, "SDA");
    }
    SECTION("BUSY") {
        site.pins["busy"] = "";
        check_blames(rig, "BUSY");
    }
    SECTION("reset") {
        site.pins["reset"] = "";
        check_blames(rig, "RES#");
    }
    SECTION("select") {
        site.pins = {{"cs", "AD4"}, {"dc", "AD3"}};
        check_blames(rig, "D/C# and CS#");
    }
}

TEST_CASE("doctor tries each assumption and reports the one that does not hold") {
    Rig rig;
    CHECK(
        checks_that(passes(rig, {"doctor"}), "ok", "name") ==
        words(
            "0x2d-follows-0x2c adapter blank busy chip command-0x31 command-0x33 crc-covers-ram crc-repeats "
            "readback registers reset staged-registers supply-pins verification"));
    check_harmless(rig);
    seed(rig, "vcom.bin", Bytes{0x48});
    CHECK(std::ranges::count(checks_that(passes(rig, {"doctor"}), "ok", "name"), "reset-reloads") == 1);

    rig.set_faults({"ignore-0x31", "ignore-0x33", "registers-read-otp"});
    CHECK(checks_that(passes(rig, {"doctor"}), "warning", "name") ==
          words("command-0x31 command-0x33 load-hidden no-0x33 no-crc staged-registers verification"));

    rig.set_faults({});
    seed(rig, "waveform.bin", Bytes(5832, 0xFF));
    const auto result = fails(rig, {"doctor"}, 3, "reads FF", "burn nothing yet").at("result");
    CHECK(checks_that(result, "fail", "name") == Words{"blank"});

    rig.bench().device().denied = true;
    CHECK(checks_that(fails(rig, {"doctor"}, 3, "no permission", "udev").at("result"), "fail", "name") ==
          Words{"adapter"});
}

TEST_CASE("nothing that doctor sends to a chip on another bus can read as a burn command") {
    const auto [chip, fixture] = each_row<std::string, std::string>({{"ssd1680", "ft232h"},
                                                                     {"ssd1619a", "ft232h-3wire"},
                                                                     {"ssd1675a", "ch341a"},
                                                                     {"ssd1607", "ft232h-8080"}});
    const Words faults =
        each_of({Words{"wrong-bus-mode"}, Words{"wrong-bus-mode", "busy-grounded"},
                 Words{"wrong-bus-mode", "sda-not-returned"}, Words{"dc-cs-swapped"}, Words{"empty-socket"}});
    CAPTURE(chip, fixture, faults);
    Rig rig({.panel = chip, .fixture = fixture, .faults = faults});
    const bool has_no_dc = fixture == "ft232h-3wire" && faults.front() == "dc-cs-swapped";
    CHECK((rig.run(words("doctor --trace doctor.log")).exit_code != 0 || has_no_dc));
    for (const char* opcode : {"08", "2A", "30", "36"}) {
        CHECK(rig.count(opcode) == 0);
    }
    if (faults != Words{"empty-socket"}) {
        return;
    }
    // Nothing answers, so every probe is tried. Any eight bits of a frame could be cut out as a byte.
    int frames = 0;
    for (const std::string& line : lines_in(slurp(rig.home / "doctor.log"))) {
        const std::size_t at = std::min(line.find(" write  "), line.find(" read   "));
        if (at == std::string::npos) {
            continue;
        }
        ++frames;
        const std::size_t colon = line.find(':');
        const Bytes frame =
            parse_hex(line.substr(at + 8, 2) + (colon == std::string::npos ? "" : line.substr(colon + 1)));
        for (const bool nine_bits : {false, true}) {
            std::string bits;
            for (const std::uint8_t byte : frame) {
                bits += fmt::format("{}{:08b}", !nine_bits ? "" : bits.empty() ? "0" : "1", byte);
            }
            CAPTURE(line, bits);
            CHECK_THAT(bits, !contains("00001000") && !contains("00101010") && !contains("00110000") &&
                                 !contains("00110110"));
        }
    }
    CHECK(frames >= 9);
}

TEST_CASE("doctor finds the chip when no panel is given") {
    const auto [chip, fixture] = each_row<std::string, std::string>({
        {"ssd1680", "ft232h"},
        {"ssd1675a", "ch341a"},
        {"ssd1619a", "ft232h-3wire"},
        {"ssd1607", "ft232h-8080"},
        {"ssd1621", "ft232h-spi32"},
    });
    CAPTURE(chip);
    Rig rig({.panel = chip, .fixture = fixture});
    const Ran ran{rig.bench().run(program(rig.home, {"--fixture", fixture, "doctor", "--json"}))};
    CAPTURE(ran.err);
    CHECK(ran.exit_code == 0);
    CHECK(ran.result().at("chip_found") == chip);
    check_harmless(rig);
}

TEST_CASE("doctor says which chip answers in place of the panel's") {
    Rig rig;
    rig.bench().site().module = {.chip = "ssd1619a"};
    CHECK(fails(rig, {"doctor"}, 5, "not the SSD1680", "SSD1619A").at("result").at("chip_found") ==
          "ssd1619a");
}

TEST_CASE("doctor speaks no other bus to a module that has obeyed") {
    Rig rig({.fixture = "sim", .faults = {each_of({"noisy-link", "sda-not-returned"})}});
    CHECK(rig.run(words("doctor --trace log")).exit_code == 3);
    CHECK_THAT(slurp(rig.home / "log"), contains("spi4") && !contains("spi3"));
}

}  // namespace epd::test
