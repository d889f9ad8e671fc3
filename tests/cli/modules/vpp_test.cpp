// The ways in which a fixture supplies the programming voltage.
#include <fstream>

#include <fmt/core.h>

#include "tests/cli/modules/support.hpp"
#include "tests/cli/modules/terminal.hpp"

namespace epd::test {
namespace {

Words burn_an_id() {
    return words("program-user-id --hex CAFE --yes");
}

OtpFiles with_that_id() {
    return {{"user-id.bin", "CAFE0000000000000000"}};
}

std::string commanded(std::string_view on, std::string_view off) {
    return ftdi_fixture("vpp = 'command'", fmt::format("[vpp_command]\non = {}\noff = {}", on, off));
}

/// Takes VPP off its pin. It then follows the file `supply` in the folder where the program runs.
void use_bench_supply(Rig& rig, std::string_view state = "off") {
    rig.bench().site().vpp_from_file = true;
    std::ofstream(rig.bench().files().vpp) << state;
    std::filesystem::create_symlink(rig.bench().files().vpp, rig.home / "supply");
}

}  // namespace

TEST_CASE("a bench supply is switched by argument lists that no shell reads") {
    Rig rig({.fixture = commanded("['cp', 'on; $HOME {socket}', 'supply']", "['cp', 'off > *', 'supply']")});
    use_bench_supply(rig);
    rig.home.write("on; $HOME A", "on");
    rig.home.write("off > *", "off");

    passes(rig, burn_an_id());
    saw(rig, "VPP on|36|BURN 36|BURN END|VPP off");
    CHECK(rig.burned() == with_that_id());
}

TEST_CASE("a bench supply that was left on is switched off before anything else") {
    Rig rig({.fixture = commanded("['false']", "['cp', 'off', 'supply']")});
    use_bench_supply(rig, "on");
    rig.home.write("off", "off");
    CHECK(rig.run({"status"}).exit_code == 0);
    CHECK_FALSE(rig.vpp_is_on());
    saw(rig, "VPP off|...|VCI on");
}

TEST_CASE("a supply command that fails before the burn burns nothing") {
    const auto [on, off, message] = GENERATE(table<std::string, std::string, std::string>({
        {"['false']", "['true']", "switches VPP on (false) exited with code 1"},
        {"['./absent']", "['true']", "could not be started"},
        {"['true']", "['false']", "switches VPP off (false) exited with code 1"},
    }));
    Rig rig({.fixture = commanded(on, off)});
    use_bench_supply(rig);
    fails(rig, burn_an_id(), 3, message, "make sure that VPP is off");
    CHECK(rig.count("36") == 0);
}

TEST_CASE("a supply that will not switch off is announced and VCI stays on under it") {
    Rig rig({.fixture = commanded("['cp', 'on', 'supply']", "['grep', '-q', 'off', 'supply']")});
    use_bench_supply(rig);
    rig.home.write("on", "on");

    const Ran ran = rig.run(burn_an_id());
    failed(ran, 3, "switches VPP off");
    CHECK_THAT(ran.err, contains("VPP may still be on"));
    CHECK(rig.bench().results().vci);
    CHECK(rig.violations() == Words{});
    CHECK(rig.burned() == with_that_id());
}

TEST_CASE("an operator switches a manual supply when asked") {
    Rig rig({.fixture = ftdi_fixture("vpp = 'manual'")});
    use_bench_supply(rig);
    fails(rig, burn_an_id(), 6, "no terminal", "switched");

    AtTerminal terminal(rig.launch(burn_an_id()));
    terminal.await("Switch VPP ON");
    SECTION("and the burn waits for it") {
        rig.home.write("supply", "on");
        terminal.type("\n");
        terminal.await("Switch VPP OFF");
        rig.home.write("supply", "off");
        terminal.type("\n");
        CHECK(terminal.finish().exit_code == 0);
        CHECK(rig.burned() == with_that_id());
    }
    SECTION("or backs out and is still told to switch it off") {
        terminal.type("\x04");
        terminal.await("Switch VPP OFF");
        terminal.type("\n");
        CHECK(terminal.finish().exit_code == 130);
        CHECK(rig.count("36") == 0);
    }
    CHECK(rig.violations() == Words{});
}

TEST_CASE("the internal programming voltage needs the profile's sequence") {
    const std::string fixture = ftdi_fixture("vpp = 'internal'");
    Rig without({.fixture = fixture});
    fails(without, burn_an_id(), 6, "vendor sequence", "before_burn");
    CHECK(without.events() == Words{});

    Rig rig({.panel = toml_file("chip = 'ssd1680'\nbefore_burn = ['39=03']\nafter_burn = ['39=00']"),
             .fixture = fixture});
    passes(rig, burn_an_id());
    saw(rig, "39 03|36|BURN 36|BURN END|39 00");
    CHECK(rig.count("VPP on") == 0);
    CHECK(rig.burned() == with_that_id());
}

TEST_CASE("a fixture with no programming voltage reads and cannot burn") {
    Rig rig({.fixture = ftdi_fixture("vpp = 'none'")});
    fails(rig, burn_an_id(), 6, "no programming voltage", "switched");
    CHECK(rig.events() == Words{});
    CHECK(passes(rig, {"read-otp"}).at("ws_blank") == true);
    CHECK(rig.count("VPP on") == 0);
}

}  // namespace epd::test
