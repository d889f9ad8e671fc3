// The shipped program, and programs that are not ours, on the stand-in for spidev and GPIO.

#include <fcntl.h>
#include <sys/file.h>

#include "core/system/descriptor.hpp"
#include "tests/cli/rig.hpp"
#include "tests/spidev/attach.hpp"
#include "tests/support/skip.hpp"

namespace epd::test::on_board {
namespace {

/// rpi-hat with more lines at the end of its [pins].
std::string hat_with(const std::string& lines) {
    static TempDir folder;
    return folder.write("jig.toml", slurp(source_dir() / "fixtures/rpi-hat.toml") + lines + "\n");
}

Ran run_clean(Rig& rig, const Words& words) {
    Ran ran = rig.run(words);
    REQUIRE(ran.exit_code == 0);
    CHECK(rig.violations() == Words{});
    return ran;
}

}  // namespace

TEST_CASE("spidev: a Pi with only a HAT or an Inky names the chip, reads it and draws") {
    const auto [fixture, kind] = each_row<std::string, std::string>(
        {{"rpi-hat", ""}, {"rpi-hat", "pi5 miso mainline"}, {"rpi-inky", "pi3"}});
    CAPTURE(fixture, kind);
    Rig rig({.panel = "gdey0213b74", .fixture = fixture, .board = kind});
    rig.bench().site().module.speed = 100;
    const Ran named = run_clean(rig, {"identify"});
    CHECK(named.result().at("chip") == "ssd1680");
    CHECK(named.err.empty());
    run_clean(rig, {"status"});
    CHECK_THAT(run_clean(rig, {"doctor"}).out,
               contains(kind.starts_with("pi5") ? "on MISO" : "in 3-wire mode"));
    run_clean(rig, {"draw", "--pattern", "card", "--lut", example_set("ssd1680")});
    CHECK(std::filesystem::exists(rig.module() / "panel.png"));
    CHECK(rig.run({"program-user-id", "--text", "L7000001", "--yes"}).exit_code == 6);
    // Other programs find the device as it was.
    CHECK(bench::first_word(rig.bench().files().folder / "mode") != "16");
}

TEST_CASE("spidev: a Pi 5 cannot read through a HAT, and still draws the same picture") {
    const Words draw{"draw", "--pattern", "card", "--lut", example_set("ssd1680")};
    CHECK(Rig({.fixture = "rpi-hat", .board = "pi5"}).run({"status"}).exit_code == 4);
    Rig rig({.panel = "gdey0213b74", .fixture = "rpi-hat-write-only", .board = "pi5"});
    Rig reference({.panel = "gdey0213b74", .fixture = "sim"});
    run_clean(rig, draw);
    run_clean(reference, draw);
    CHECK((slurp(rig.module() / "panel.png") == slurp(reference.module() / "panel.png")));
}

TEST_CASE("spidev: a jig burns what the simulator does, whatever bufsiz is") {
    const auto [kind, pins] = each_row<std::string, std::string>({
        {"", ""},
        {"pi5 miso bufsiz=200", ""},
        {"bufsiz=1000 no-sysfs", "cs = 'GPIO22'"},
    });
    CAPTURE(kind);
    Rig rig({.fixture = hat_with("vpp = 'GPIO23'\n" + pins), .board = kind});
    Rig reference({.fixture = "sim"});
    for (Rig* each : {&rig, &reference}) {
        run_clean(*each, {"program-ws-otp", example_bank("ssd1680"), "--yes"});
        CHECK(run_clean(*each, {"program-user-id", "--text", "L7000001", "--yes"})
                  .json()
                  .at("warnings")
                  .empty());
        CHECK_FALSE(each->vpp_is_on());
    }
    CHECK(rig.burned().size() >= 2);
    CHECK((rig.burned() == reference.burned()));
}

TEST_CASE("spidev: a segment driver and a pair of chips work") {
    TempDir folder;
    const std::string segments = folder.write(
        "segments.toml", "format = 1\nadapter = 'spidev'\nbus = 'spi32'\npins = {reset = 17, vci = 18}\n");
    Rig driver({.panel = "ssd1621", .fixture = segments, .board = "miso"});
    run_clean(driver, {"status"});

    const std::string panel =
        folder.write("pair.toml", "format = 1\nchip = 'ssd1680'\nchips = 2\nwidth = 352\nheight = 16\n");
    Rig pair({.panel = panel, .fixture = hat_with("cs = 'GPIO22'\ncs2 = 'GPIO27'")});
    run_clean(pair, {"draw", "--pattern", "checker", "--lut", example_set("ssd1680")});
}

TEST_CASE("spidev: a board that is not ready is a station error with the remedy") {
    const auto [kind, pins, cause, remedy] = each_row<std::string, std::string, std::string, std::string>({
        {"no-spi", "", "adapter-missing", "dtparam=spi=on"},
        {"deny-spi", "", "adapter-permission", "adduser $USER spi"},
        {"deny-gpio", "", "adapter-permission", "adduser $USER gpio"},
        {"other", "", "adapter-missing", "300b000.pinctrl"},
        {"", "cs = 'GPIO8'", "adapter-busy", "leave cs out"},
        {"bufsiz=16", "", "adapter-link", "spidev.bufsiz=4096"},
    });
    CAPTURE(kind);
    const Ran ran = Rig({.fixture = hat_with(pins), .board = kind}).run({"status"});
    CHECK(ran.exit_code == 3);
    CHECK(ran.json().at("error").at("cause") == cause);
    CHECK_THAT(ran.out, contains(remedy));
}

TEST_CASE("spidev: another board is named by the label of its GPIO chip") {
    Rig rig({.fixture = hat_with("[spidev]\ngpio_chip = '300b000.pinctrl'"), .board = "other miso"});
    run_clean(rig, {"status"});
    CHECK(Rig({.fixture = hat_with("[spidev]\nread = '3-wire'"), .board = "pi5"}).run({"status"}).exit_code ==
          6);
}

TEST_CASE("spidev: a second process touches neither the pins nor the bus") {
    Rig rig({.fixture = "rpi-hat"});
    const Descriptor holder(rig.bench().files().capture, O_RDWR | O_CREAT);
    REQUIRE(::flock(holder.get(), LOCK_EX) == 0);
    const Ran ran = rig.run({"status"});
    CHECK(ran.json().at("error").at("cause") == "adapter-busy");
    CHECK(rig.bench().results().counters.transfers() == 0);
    CHECK_FALSE(std::filesystem::exists(rig.bench().files().folder / "mode"));
}

TEST_CASE("spidev: VPP that a killed process left on goes off as the next one opens") {
    const std::string kind = each_of({"", "mainline"});
    Rig rig({.fixture = hat_with("vpp = 'GPIO23'"), .board = kind});
    rig.bench().site().injections = {{bench::Fault::sigkill, bench::at_event("BURN 36")}};
    REQUIRE(rig.run({"program-user-id", "--text", "L7000001", "--yes"}).exit_code == 137);
    CHECK(rig.vpp_is_on() == kind.empty());
    run_clean(rig, {"status"});
    CHECK(rig.events().front() == (kind.empty() ? "VPP off" : "VCI on"));
    CHECK_FALSE(rig.vpp_is_on());
}

TEST_CASE("spidev: a command warns of a VPP switch that is on at boot") {
    const Ran ran = Rig({.fixture = hat_with("vpp = '!GPIO23'")}).run({"status"});
    CHECK_THAT(ran.json().at("warnings").dump(), contains("pulls GPIO23 down"));
}

TEST_CASE("spidev: a handler starts a unit and sees its verdict") {
    Rig rig({.fixture = hat_with("start = '!GPIO5'\nrunning = 'GPIO16'\npass = 'GPIO20'\nfail = 'GPIO21'")});
    rig.bench().site().start_edges_ms = {100, 150};
    rig.home.write("job.toml", "format = 1\nname = 'check'\npanel = 'ssd1680'\n[[step]]\ndo = 'status'\n");
    run_clean(rig, {"run", "job.toml", "--handler", "--units", "1"});
    Words lamps = rig.events();
    std::erase_if(lamps, [](const std::string& event) { return !event.starts_with("LAMPS"); });
    CHECK(lamps == Words{"LAMPS running", "LAMPS running pass", "LAMPS pass", "LAMPS"});
}

TEST_CASE("spidev: flashrom reads a flash on the stand-in") {
    if (lacks("flashrom", {"/usr/bin/test", "-x", "/usr/sbin/flashrom"})) {
        return;
    }
    const bench::Bench bench({.site = {.pins = {{"vci", ""}}, .flash = true}}, bench::Time::real);
    const std::filesystem::path dump = bench.folder() / "dump";
    const Finished finished =
        run(board::attach(bench, "miso bufsiz=1024",
                          {.arguments = {"/usr/sbin/flashrom", "-p", "linux_spi:dev=/dev/spidev0.0", "-c",
                                         "W25X10", "-r", dump}}));
    INFO(finished.out << finished.err);
    REQUIRE(finished.exit_code == 0);
    Bytes expected;
    for (unsigned address = 0; address < 128 * 1024; ++address) {
        expected.push_back(low_byte(address + (address >> 8U) + (address >> 16U)));
    }
    CHECK((slurp_bytes(dump) == expected));
}

TEST_CASE("spidev: python3-spidev talks to a module on the stand-in") {
    if (lacks("python3-spidev", {"/usr/bin/python3", "-c", "import spidev"})) {
        return;
    }
    const std::string reads = each_of({"3-wire", "miso"});
    const bench::Bench bench({.site = {.pins = {{"cs", "GPIO22"}}}}, bench::Time::real);
    const Finished finished = run(board::attach(
        bench, reads == "miso" ? "miso" : "",
        {.arguments = {"/usr/bin/python3", source_dir() / "tests/spidev/spidev_peer.py", reads}}));
    INFO(finished.err);
    CHECK(finished.out == "status 01\nuser ID peer-check\n");
    CHECK(bench.results().violations == Words{});
}

}  // namespace epd::test::on_board
