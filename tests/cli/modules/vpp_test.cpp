// The ways in which a fixture supplies the programming voltage.
#include <array>
#include <fstream>
#include <thread>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/system/descriptor.hpp"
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
    saw(rig, "VPP on|RESET|...|36|BURN 36|BURN END|22 01|20|VPP off");
    CHECK(rig.burned() == with_that_id());
}

TEST_CASE("a bench supply that was left on is switched off before anything else") {
    Rig rig({.fixture = commanded("['false']", "['cp', 'off', 'supply']")});
    use_bench_supply(rig, "on");
    rig.home.write("off", "off");
    CHECK(rig.run({"status"}).exit_code == 0);
    CHECK_FALSE(rig.vpp_is_on());
    // It was off before the adapter opened, which drops VCI.
    CHECK(rig.count("VPP on") == 0);
    CHECK(rig.violations() == Words{});

    rig.home.write("supply", "on");
    const bench::Bench no_adapter;
    const Words status{"status", "--panel", "ssd1680", "--fixture",
                       commanded("['false']", "['cp', 'off', 'supply']")};
    CHECK(no_adapter.run(program(rig.home, status)).exit_code == 3);
    CHECK(slurp(rig.home / "supply") == "off");

    rig.home.write("supply", "on");
    failed(rig.run(words("program-user-id --hex CAFE --yes --ledger /dev/null")), 3, "ledger");
    CHECK(slurp(rig.home / "supply") == "off");
}

TEST_CASE("a supply command works for a caller that ignores SIGCHLD") {
    Rig rig({.fixture = commanded("['cp', 'on', 'supply']", "['cp', 'off', 'supply']")});
    use_bench_supply(rig);
    rig.home.write("on", "on");
    rig.home.write("off", "off");
    Launch launch = rig.launch(burn_an_id());
    launch.arguments.insert(launch.arguments.begin(), {"env", "--ignore-signal=CHLD"});
    CHECK(run(launch).exit_code == 0);
    CHECK(rig.burned() == with_that_id());
}

TEST_CASE("VPP goes off while the terminal is stopped and the trace is not read", "[threads]") {
    // The supply's command waits for the test, and then prints.
    Rig rig({.fixture = commanded("['sh', '-c', 'touch waiting; until [ -e go ]; do sleep 0.01; done; "
                                  "echo on > supply; echo switched']",
                                  "['sh', '-c', '[ -e go ] && echo switching; echo off > supply; "
                                  "[ ! -e go ] || touch done']")});
    use_bench_supply(rig);
    const Bytes image = plain_image("ssd1680");
    const std::string job = toml_file("[[step]]\ndo = 'program-ws-otp'\nfile = '" + binary_file(image) + "'");
    Words command = each_of({burn_image(image), Words{"run", job, "--yes"}});
    command.insert(command.end(), {"--trace", "pipe"});
    REQUIRE(::mkfifo((rig.home / "pipe").c_str(), 0600) == 0);
    const Descriptor pipe(rig.home / "pipe", O_RDONLY | O_NONBLOCK);
    ::fcntl(pipe.get(), F_SETPIPE_SZ, 4096);
    std::string trace;
    const auto appears = [&](const char* file, bool reading) {
        for (int tries = 0; tries < 60'000 && !exists(rig.home / file); ++tries) {
            std::array<char, 4096> block{};
            const ssize_t count = reading ? ::read(pipe.get(), block.data(), block.size()) : 0;
            trace.append(block.data(), count > 0 ? static_cast<std::size_t>(count) : 0);
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        }
        return exists(rig.home / file);
    };

    AtTerminal terminal(rig.launch(command));
    REQUIRE(appears("waiting", true));
    terminal.stop_output(true);
    rig.home.write("go", "");
    CHECK(appears("done", false));
    CHECK(rig.otp("waveform.bin") == image);

    terminal.stop_output(false);
    const std::jthread reader([&] { appears("ended", true); });
    const Ran ran = terminal.finish();
    rig.home.write("ended", "");
    CHECK(ran.exit_code == 0);
    CHECK_THAT(ran.err, contains("switched") && contains("switching"));
}

TEST_CASE("raw leaves the booster off on a fixture that cannot switch VCI") {
    const std::string jig =
        "adapter = 'ftdi'\nbus = 'spi4'\n[pins]\ncs = 'AD3'\ndc = 'AD4'\nbusy = 'AD5'\nreset = 'AD6'";
    Rig rig({.fixture = toml_file(jig)});
    passes(rig, words("raw 22=C0 20"));
    saw(rig, "22 C0|20|RESET");
    CHECK(rig.run(words("raw 22=C0 20/1")).exit_code == 0);
    CHECK(rig.events().back() == "RESET");
    passes(rig, words("raw 22=C0 20 22=03 20 10=01"));
    CHECK(rig.events().back() == "10 01");
}

TEST_CASE("a supply command that fails before the burn burns nothing") {
    const auto [on, off, message] = each_row<std::string, std::string, std::string>({
        {"['false']", "['true']", "switches VPP on (false) exited with code 1"},
        {"['./absent']", "['true']", "could not be started"},
        {"['true']", "['false']", "switches VPP off (false) exited with code 1"},
    });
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
    CHECK_THAT(ran.err, contains("VPP may be on"));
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
