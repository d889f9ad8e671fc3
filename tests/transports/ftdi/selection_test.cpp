#include "tests/support/catch.hpp"
#include "tests/transports/ftdi/jig.hpp"

namespace epd::test {
namespace {

using bench::Model;

std::string open(Jig& jig, const std::string& socket = "") {
    jig.sockets = socket.empty() ? "" : "[[socket]]\nname = 'A'\n" + socket;
    return jig.run({}).at(0);
}

TEST_CASE("missing and busy and forbidden adapters each have their own cause and remedy") {
    Jig jig(each_of({Model::ft232h, Model::ch341a}));
    CHECK_THAT(open(jig, "port = '3-1'"), contains("station-error adapter-missing") && contains("at 1-1"));
    jig.bench.device().claimed = true;
    CHECK_THAT(open(jig), contains("station-error adapter-busy") && contains("close the other program"));
    jig.bench.device().denied = true;
    CHECK_THAT(open(jig), contains("station-error adapter-permission") && contains("udev rule"));
}

TEST_CASE("several adapters are listed and one is chosen by serial or port") {
    Jig jig(Model::ft232h);
    jig.bench.device().denied = true;
    jig.bench.add({.serial = "FT5X2K1", .port = "1-4.2"});
    jig.bench.add({.model = Model::ft2232h, .serial = "DUAL", .port = "2-10"});
    CHECK_THAT(open(jig), contains("adapter-ambiguous") &&
                              contains("FT232H at 1-1; FT232H at 1-4.2, serial FT5X2K1; FT2232H at 2-10"));
    CHECK(open(jig, "serial = 'FT5X2K1'") == "FT232H at 1-4.2, serial FT5X2K1");
    CHECK(open(jig, "port = '2-10'\nchannel = 'B'") == "FT2232H at 2-10, serial DUAL, channel B");
    CHECK(jig.bench.results(2, 0).counters.bulk_out == 0);
    CHECK_THAT(open(jig, "serial = 'OTHER'"), contains("adapter-permission"));
}

TEST_CASE("parts that cannot serve are passed over or explained") {
    Jig ftdi(Model::ft232r);
    CHECK_THAT(open(ftdi), contains("adapter-missing") && contains("FT232R at 1-1 has no MPSSE"));
    ftdi.bench.add({.model = Model::ft232h});
    ftdi.bench.add({.model = Model::ch341a});
    CHECK(open(ftdi) == "FT232H at 1-2");

    Jig ch341(each_of({Model::ch341a_uart, Model::ch341a_printer}));
    CHECK_THAT(open(ch341), contains("adapter-missing") && contains("jumper"));
}

TEST_CASE("an adapter with an ID of its own is used only when the fixture names it") {
    Jig jig(Model::ft232h);
    jig.bench.device().product = 0xA6D0;
    CHECK_THAT(open(jig), contains("adapter-missing") && contains("usb_id"));
    jig.bench.add({.model = Model::ft232h});
    jig.keys += "usb_id = '0403:A6D0'\n";
    CHECK(open(jig) == "FT232H at 1-1");
}

TEST_CASE("a fixture with no busy and no reset pin writes and reads and leaves those pins alone") {
    const bool ftdi = each_of({true, false});
    Jig jig(ftdi ? Model::ft232h : Model::ch341a);
    jig.keys = jig.keys.substr(0, jig.keys.find("vpp"));
    jig.pins = ftdi ? "cs = 'AD3'\ndc = 'AD4'\nvci = '!AC1'\n" : "cs = 'D0'\ndc = 'D1'\n";
    const Lines lines = jig.run({"vci 1", "settle", "reset 1", "settle", "reset 0", "write 12", "settle",
                                 "settle", "read 2F 1", "busy"});
    CHECK(lines.at(lines.size() - 2) == "01");
    CHECK_THAT(lines.back(), contains("unsupported") && contains("no BUSY pin"));
    const bench::Results results = jig.bench.results();
    CHECK(results.count("RESET") == 0);
    CHECK((results.pins.outputs & (ftdi ? 0x60 : 0x44)) == 0);
    CHECK(results.violations == Lines{});
}

TEST_CASE("what a part lacks is refused before any pin moves") {
    Jig narrow(Model::ft4232h);
    narrow.pins += "vci = '!AC1'\n";
    CHECK_THAT(open(narrow), contains("invalid") && contains("AC1") && contains("FT4232H"));

    Jig single(Model::ft2232d);
    CHECK_THAT(open(single, "channel = 'B'"), contains("invalid") && contains("no channel B"));

    Jig parallel(Model::ft232h, BusKind::i8080, "ssd1607");
    parallel.bench.add({.model = Model::ft2232d});
    CHECK_THAT(open(parallel, "port = '1-2'"), contains("unsupported") && contains("use an FT232H"));

    CHECK(narrow.bench.results().counters.transfers() == 0);
    CHECK(single.bench.results().counters.transfers() == 0);
    CHECK(parallel.bench.results(1).counters.transfers() == 0);
}

TEST_CASE("the list is in port order and says what is wrong with each") {
    bench::Bench bench;
    bench.add({.model = Model::ft4232h, .serial = "QUAD", .port = "1-10"});
    bench.add({.model = Model::ch341a_uart, .port = "1-9"});
    bench.add({.model = Model::ft2232d, .port = "2-1.3", .denied = true});
    const Lines lines = lines_of(bench.run({.arguments = {EPDFLASH_BUS_SCRIPT}}));
    REQUIRE(lines.size() == 3);
    CHECK_THAT(lines[0], contains("1-9 CH341A [] 0 it is in its serial-port mode; set its jumper"));
    CHECK(lines[1] == "1-10 FT4232H [QUAD] 2 ");
    CHECK_THAT(lines[2], contains("2-1.3 FT2232D [] 1 no permission"));
    CHECK(bench.results().counters.transfers() == 0);
}

}  // namespace
}  // namespace epd::test
