// Finding and opening an adapter.
#include <fstream>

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

const std::string status_of_ft232h = "--panel ssd1680 --fixture ft232h status --json ";

/// The shipped FT232H wiring with VPP and VCI on other pins.
std::string supplies_on(const std::string& vpp, const std::string& vci) {
    return toml_file(
        "adapter = 'ftdi'\nbus = 'spi3'\nvpp = 'switched'\n[pins]\ncs = 'AD3'\nbusy = 'AD5'\nreset = 'AD6'\n"
        "vpp = '!" +
        vpp + "'\n" + (vci.empty() ? "" : "vci = '!" + vci + "'\n"));
}

}  // namespace

TEST_CASE("the --adapter option and its variable choose by serial or port or ID_PATH") {
    bench::Bench bench;
    bench.add({.serial = "FTAAAA", .port = "1-4.2"});
    bench.add({.model = bench::Model::ft2232ha, .serial = "FTBBBB", .port = "3-4.2"});
    bench.add_to_sysfs("usb1", {"pci0000:00", "pci/0000:00:14.0", "usb/usb1"});
    bench.add_to_sysfs("usb3", {"platform/scb", "platform/fd500000.pcie", "pci0000:00", "pci/0000:00:00.0",
                                "pci/0000:01:00.0", "usb/usb3"});
    const std::string on_a_pi = "platform-fd500000.pcie-pci-0000:01:00.0-usb-0:4.2";
    const Json list = run_on(bench, words("adapters --json")).result().at("adapters");
    CHECK(list.at(0).at("id_path") == "pci-0000:00:14.0-usb-0:4.2");
    CHECK(list.at(1).at("model") == "FT2232HA");
    CHECK_THAT(run_on(bench, {"adapters"}).out, contains(on_a_pi));

    const TempDir home;
    const auto check_chooses_second = [&](const Words& command, const std::string& variable) {
        CAPTURE(command, variable);
        bench.clear_results();
        Launch launch = program(home, command);
        launch.environment["EPDFLASH_ADAPTER"] = variable;
        CHECK(bench.run(launch).exit_code == 0);
        CHECK(bench.results(0).events == Words{});
        CHECK(bench.results(1).count("2F") > 0);
    };
    check_chooses_second(words(status_of_ft232h + "--adapter FTBBBB"), "FTAAAA");
    check_chooses_second(words(status_of_ft232h + "--adapter " + on_a_pi), "");
    check_chooses_second(
        {"--panel", "ssd1680", "--fixture", ftdi_fixture("", "[[socket]]\nserial = 'FTAAAA'"), "status"},
        "3-4.2");
    check_chooses_second({"--panel", "ssd1680", "--fixture",
                          ftdi_fixture("", "[[socket]]\nport = '" + on_a_pi + "'"), "status"},
                         "");

    Launch simulated = program(home, words("--panel ssd1680 --fixture sim status"));
    simulated.environment["EPDFLASH_ADAPTER"] = "FTAAAA";
    CHECK(run(simulated).exit_code == 0);
}

TEST_CASE("an --adapter that cannot apply is refused before any adapter is touched") {
    const bench::Bench bench({.serial = "FTAAAA"});
    const auto with = [&](const std::string& fixture, const std::string& adapter) {
        return run_on(bench,
                      {"--panel", "ssd1680", "--fixture", fixture, "--adapter", adapter, "status", "--json"});
    };
    failed(with(ftdi_fixture("", "[[socket]]\nport = '1-1'\n[[socket]]\nport = '1-2'"), "1-1"), 2,
           "2 sockets", "--socket");
    failed(with("sim", "1-1"), 2, "has none", "leave it out");
    failed(with("ch341a", "FTAAAA"), 2, "no serial number", "1-4.2");
    failed(with("ft232h", "pci-0000:00:14.0-usb-0:1:1.1"), 2, "not a USB port path", "epdflash adapters");
    failed(with("ft232h", " "), 2, "empty");
    CHECK(bench.results().counters.transfers() == 0);
}

TEST_CASE("a supply on an output of the serial port draws a warning") {
    bench::Bench bench(
        {.site = {.module = {.chip = "ssd1680", .strap = BusKind::spi3}, .pins = {{"vci", ""}}}});
    const auto warnings = [&](const std::string& fixture, const char* command = "status") {
        return run_on(bench, {"--panel", "ssd1680", "--fixture", fixture, command, "--json"})
            .json()
            .at("warnings")
            .dump();
    };
    CHECK_THAT(warnings(supplies_on("AD4", "")), contains("VPP is switched by AD4") && contains("DTR#"));
    CHECK_THAT(warnings(supplies_on("AD7", "AD4"), "adapters"), contains("VCI is switched by AD4"));
    CHECK(warnings(supplies_on("AC0", "")) == "[]");
    bench.device().model = bench::Model::ft2232h;
    CHECK_THAT(warnings(supplies_on("AC0", "")), contains("VPP is switched by AC0") && contains("TXDEN"));
    for (const Json& fixture : Json(run_on(bench, words("adapters --json")).result().at("fixtures"))) {
        CAPTURE(fixture);
        CHECK(warnings(fixture.at("name"), "adapters") == "[]");
    }
}

TEST_CASE("doctor reports the supply pins that the EEPROM makes outputs") {
    struct Case {
        bench::Model model;
        const char* vci;
        std::size_t word;
        std::uint16_t value;
        const char* verdict;
    };
    using enum bench::Model;
    for (const Case& each : {Case{ft232h, "AC1", 0x0C, 0x0040, "VCI is switched by AC1.*PWREN#.*"},
                             {ft232h, "AC5", 0x0D, 0x00A0, "VCI is switched by AC5.*30 MHz clock.*"},
                             {ft232h, "AC1", 0x0C, 0x9909, ".*none of them.*"},
                             {ft2232h, "AC3", 0x00, 0x0108, "VCI is switched by AC3.*LED.*"},
                             {ft2232h, "", 0x00, 0x0001, "VPP is switched by AD7.*FIFO.*"},
                             {ft4232h, "", 0x05, 0x1000, "VPP is switched by AD7.*TXDEN.*"},
                             {ft4232h, "", 0x05, 0xE008, ".*none of them.*"},
                             {ft4232h, "", 0x05, 0xFFFF, ".*none of them.*"}}) {
        // With the socket empty the other checks are soon over.
        bench::Bench bench({.model = each.model,
                            .eeprom = std::vector<std::uint16_t>(16),
                            .site = {.bus = "spi3", .empty = true}});
        bench.device().eeprom.at(each.word) = each.value;
        const Ran ran = run_on(bench, {"--panel", "ssd1680", "--fixture", supplies_on("AD7", each.vci),
                                       "doctor", "--json", "--trace", "bus.log"});
        const Json check = ran.result().at("checks").back();
        CAPTURE(each.verdict, check);
        CHECK(check.at("name") == "supply-pins");
        CHECK(check.at("result") == (each.verdict[0] == 'V' ? "warning" : "ok"));
        CHECK_THAT(check.at("detail").get<std::string>(), Catch::Matchers::Matches(each.verdict));
        CHECK(bench.results().violations == Words{});
    }
}

TEST_CASE("an engine that does not answer gets one USB reset unless its other channel is in use") {
    bench::Bench bench({.model = bench::Model::ft2232h, .site = {.deaf_until_reset = 1}});
    const auto status = [&](int resets) {
        bench.clear_results();
        Ran ran = status_on(bench, "ft232h");
        CHECK(bench.results().count("USB reset") == resets);
        CHECK(bench.results(0, 1).violations == Words{});
        return ran;
    };
    CHECK(status(1).exit_code == 0);
    bench.site(0, 1).claimed = true;
    failed(status(0), 3, "other channel is in use", "plug the adapter in again");

    bench.site(0, 1).claimed = false;
    bench.site().deaf_until_reset = 2;
    bench.add_to_sysfs("1-1:1.1", {"1-1:1.1"});
    std::filesystem::create_directory(bench.folder() / "sys/devices/1-1:1.1/ttyUSB918");
    failed(status(1), 3, "timed out");
    const std::ofstream terminal_program(bench.folder() / "ttyUSB918");
    failed(status(0), 3, "other channel is in use");
}

TEST_CASE("a whole burn passes through the real libusb") {
    const std::string fixture = each_of({"ft232h", "ch341a"});
    CAPTURE(fixture);
    Rig rig({.fixture = fixture});
    rig.bench().site().module.speed = 20;
    const Bytes image = plain_image("ssd1680");
    const auto burn = [&] {
        Launch launch = rig.launch(burn_image(image));
        launch.environment.erase("LD_LIBRARY_PATH");
        launch.environment.at("LD_PRELOAD") += ":" EPDFLASH_USBFS;
        return run(launch);
    };
    // Its timeouts and cancellations are the real library's too.
    rig.bench().site().injections = {{bench::Fault::timeout, bench::at_event("RESET", 1, 2)}};
    CHECK_THAT(burn().err, contains("timed out"));

    rig.bench().site().injections.clear();
    rig.bench().site().deaf_until_reset = fixture == "ft232h" ? 1 : 0;
    rig.bench().clear_results();
    const Finished finished = burn();
    CAPTURE(finished.err);
    REQUIRE(finished.exit_code == 0);
    CHECK(rig.count("BURN 30") == 1);
    CHECK(std::ranges::equal(ByteView(rig.otp("waveform.bin")).first(image.size()), image));
    CHECK(rig.violations() == Words{});
    CHECK_FALSE(rig.vpp_is_on());
}

TEST_CASE("the udev rule gives uaccess on lines that name no group") {
    Words ids;
    for (const std::string& line : lines_in(slurp(source_dir() / "cli/packaging/60-epdflash.rules"))) {
        if (line.find("TAG+=\"uaccess\"") != std::string::npos) {
            CHECK_THAT(line, !contains("GROUP"));
            ids.push_back(line.substr(line.find("idVendor}==") + 12, 4));
        }
    }
    CHECK(ids == Words{"0403", "1a86"});
}

TEST_CASE("one of several adapters is chosen by its serial or its port") {
    bench::Bench bench;
    bench.add({.serial = "FTAAAA", .port = "1-4.1"});
    bench.add({.serial = "FTBBBB", .port = "1-4.2"});
    const auto [socket, chosen] = each_row<std::string, std::size_t>({
        {"serial = 'FTAAAA'", 0U},
        {"serial = 'FTBBBB'", 1U},
        {"port = '1-4.1'", 0U},
        {"port = '1-4.2'", 1U},
    });
    CAPTURE(socket);
    CHECK(status_on(bench, ftdi_fixture("", "[[socket]]\n" + socket)).exit_code == 0);
    CHECK(bench.results(chosen).count("2F") > 0);
    CHECK(bench.results(1 - chosen).events == Words{});
}

TEST_CASE("an adapter that cannot be used has its own message and remedy") {
    const auto [fixture, model] = each_row<std::string, bench::Model>(
        {{"ft232h", bench::Model::ft232h}, {"ch341a", bench::Model::ch341a}});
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
    Rig rig({.fixture = each_of({"ft232h", "ch341a"})});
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
    CHECK(list[0] == parse_json(R"({"adapter": "ftdi", "model": "FT2232H", "usb_id": "0403:6010",
        "port": "1-4.2", "id_path": null, "serial": "FT5X2K1", "channels": 2, "problem": null})"));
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
