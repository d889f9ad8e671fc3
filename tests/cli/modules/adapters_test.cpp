// Finding and opening an adapter.
#include "tests/cli/modules/support.hpp"

namespace epd::test {
namespace {

Ran run_on(const bench::Bench& bench, const Words& command) {
    const TempDir home;
    return {bench.run(program(home, command))};
}

Ran status_on(const bench::Bench& bench, const std::string& fixture) {
    return run_on(bench, {"--panel", "ssd1680", "--fixture", fixture, "status", "--json"});
}

}  // namespace

TEST_CASE("one of several adapters is chosen by its serial or its port") {
    bench::Bench bench;
    bench.add({.serial = "FTAAAA", .port = "1-4.1"});
    bench.add({.serial = "FTBBBB", .port = "1-4.2"});
    const auto [socket, chosen] = GENERATE(table<std::string, std::size_t>({
        {"serial = 'FTAAAA'", 0U},
        {"serial = 'FTBBBB'", 1U},
        {"port = '1-4.1'", 0U},
        {"port = '1-4.2'", 1U},
    }));
    CAPTURE(socket);
    CHECK(status_on(bench, ftdi_fixture("", "[[socket]]\n" + socket)).exit_code == 0);
    CHECK(bench.results(chosen).count("2F") > 0);
    CHECK(bench.results(1 - chosen).events == Words{});
}

TEST_CASE("an adapter that cannot be used has its own message and remedy") {
    const auto [fixture, model] = GENERATE(table<std::string, bench::Model>(
        {{"ft232h", bench::Model::ft232h}, {"ch341a", bench::Model::ch341a}}));
    CAPTURE(fixture);
    bench::Bench bench;
    failed(status_on(bench, fixture), 3, "adapter was found", "plug it in");

    bench.add({.model = model, .denied = true});
    failed(status_on(bench, fixture), 3, "no permission", "udev rule");

    bench.device() = {.model = model, .port = "1-1", .claimed = true};
    failed(status_on(bench, fixture), 3, "in use by another program", "close the other program");

    bench.device().claimed = false;
    bench.add({.model = model, .port = "2-7"});
    const Ran several = status_on(bench, fixture);
    failed(several, 3, "more than one", "[[socket]]");
    CHECK_THAT(several.err, contains("1-1") && contains("2-7"));
    CHECK(bench.results().count("12") == 0);
}

TEST_CASE("a serial that is not attached lists what is") {
    const bench::Bench bench({.serial = "FTAAAA"});
    const Ran ran = status_on(bench, ftdi_fixture("", "[[socket]]\nserial = 'FTZZZZ'"));
    failed(ran, 3, "serial FTZZZZ");
    CHECK_THAT(ran.err, contains("FTAAAA"));
}

TEST_CASE("a pin that the adapter lacks or that is used twice is refused by name") {
    const bench::Bench eight_pins({.model = bench::Model::ft4232h});
    failed(status_on(eight_pins, "ft232h"), 2, "AC1");
    failed(status_on(eight_pins, ftdi_fixture("", "cs2 = 'AD5'")), 2, "AD5 is used twice");
    failed(run_on(eight_pins, words("--panel ssd1607 --fixture ft232h-8080 status --json")), 6,
           "too few pins", "FT232H");
    CHECK(eight_pins.results().count("12") == 0);

    const bench::Bench twelve_pins({.model = bench::Model::ft2232d});
    CHECK(status_on(twelve_pins, "ft232h").exit_code == 0);
    failed(status_on(twelve_pins, ftdi_fixture("", "cs2 = 'AC4'")), 2, "AC4");
}

TEST_CASE("replies that an earlier process left unread do no harm") {
    Rig rig({.fixture = GENERATE("ft232h", "ch341a")});
    rig.bench().site().stale_replies = 3;
    CHECK(passes(rig, {"status"}).at("status_byte") == 0x01);
}

TEST_CASE("a CH341A that answers with empty packets has nothing left unread") {
    Rig rig({.fixture = "ch341a"});
    rig.bench().site().stale_replies = 3;
    Launch launch = rig.launch({"status"});
    launch.environment.at("LD_PRELOAD") += ":" EPDFLASH_EMPTY_READS;
    const Finished finished = run(launch);
    CAPTURE(finished.err);
    CHECK(finished.exit_code == 0);
    CHECK_THAT(finished.err, !contains("LD_PRELOAD"));
    CHECK(rig.violations() == Words{});
}

TEST_CASE("adapters lists what is attached and touches no module") {
    bench::Bench bench;
    CHECK_THAT(run_on(bench, {"adapters"}).out,
               contains("No FTDI or CH341 adapter") && contains("ft232h-8080"));

    bench.add({.model = bench::Model::ft2232h, .serial = "FT5X2K1", .port = "1-4.2"});
    bench.add({.model = bench::Model::ch341a, .port = "2-1", .denied = true});
    const auto list = run_on(bench, words("adapters --json")).result().at("adapters");
    REQUIRE(list.size() == 2);
    CHECK(list[0] == nlohmann::json::parse(R"({"adapter": "ftdi", "model": "FT2232H", "usb_id": "0403:6010",
        "port": "1-4.2", "serial": "FT5X2K1", "channels": 2, "problem": null})"));
    CHECK(list[1].at("usb_id") == "1a86:5512");
    CHECK_THAT(list[1].at("problem").get<std::string>(), contains("permission"));
    CHECK(bench.results().events == Words{});
}

TEST_CASE("a write-only hook-up draws and refuses what must read") {
    Rig rig({.fixture = ftdi_fixture("readback = false")});
    rig.bench().site().sda_returned = false;
    passes(rig, {"init"});
    passes(rig, {"draw", "--pattern", "black", "--lut", example_set("ssd1680")});
    CHECK(rig.otp("panel.bin") == Bytes(std::size_t{176} * 296, 1));

    for (const Words& command :
         {words("status"), words("read-otp"), words("crc"), words("vcom-sense"), words("detect-vci"),
          words("detect-hv"), words("temperature"), words("raw 2F/1"), burn_image(plain_image("ssd1680")),
          words("program-vcom-otp --volts -1.8 --yes"),
          words("program-user-id --text A --assume-blank --yes")}) {
        fails(rig, command, 6, "readback = false", "init and draw work");
        CHECK(rig.events() == Words{});
    }
}

}  // namespace epd::test
