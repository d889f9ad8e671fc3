// Programs that were written for real adapters, with no knowledge of the stand-in.

#include "tests/support/skip.hpp"
#include "tests/usb/client.hpp"

using namespace epd;
using namespace epd::bench;
using test::contains;

namespace {

constexpr const char* python = "/usr/bin/python3";
constexpr const char* flashrom = "/usr/sbin/flashrom";
constexpr const char* peer_output = "status 01\nuser ID peer-check\nRAM c0ffee42\n";

std::string peer() {
    return (test::source_dir() / "tests/usb/pyftdi_peer.py").string();
}

}  // namespace

TEST_CASE("pyftdi talks to a module") {
    if (test::lacks("python3-ftdi", {python, "-c", "import pyftdi"})) {
        return;
    }
    const BusKind bus = test::each_of({BusKind::spi4, BusKind::spi3});
    const Bench bench({.serial = "FT5X2K1", .site = {.module = {.strap = bus}, .pins = {{"vci", ""}}}},
                      Time::real);
    const test::Finished finished =
        bench.run({.arguments = {python, peer(), "ftdi://ftdi:232h:FT5X2K1/1", std::string(to_string(bus))}});
    INFO(finished.err);
    CHECK(finished.out == peer_output);
    CHECK(violations(bench).empty());
}

TEST_CASE("pyftdi reaches the module on channel B and no other") {
    if (test::lacks("python3-ftdi", {python, "-c", "import pyftdi"})) {
        return;
    }
    const Bench bench({.model = Model::ft4232h, .serial = "FT4"}, Time::real);
    const test::Finished finished =
        bench.run({.arguments = {python, peer(), "ftdi://ftdi:4232h:FT4/2", "spi4"}});
    INFO(finished.err);
    CHECK(finished.out == peer_output);
    CHECK(bench.results(0, 1).count("2F") == 1);
    CHECK(bench.results(0, 0).counters.transfers() == 0);
}

TEST_CASE("pyusb lists what is on the bench") {
    if (test::lacks("python3-ftdi", {python, "-c", "import usb"})) {
        return;
    }
    Bench bench(Time::real);
    bench.add({.model = Model::ft232r, .serial = "A50285BI", .port = "3-4.2"});
    bench.add({.model = Model::ch341a_uart});
    bench.add({.model = Model::ft2232d, .product = 0x8A98});
    const std::string script =
        "import usb.core\n"
        "for d in usb.core.find(find_all=True):\n"
        "    print('%04x:%04x %04x' % (d.idVendor, d.idProduct, d.bcdDevice), d.bus, d.port_numbers,\n"
        "          d.serial_number)";
    CHECK(bench.run({.arguments = {python, "-c", script}}).out ==
          "0403:8a98 0500 1 (3,) None\n1a86:5523 0304 1 (2,) None\n0403:6001 0600 3 (4, 2) A50285BI\n");
}

TEST_CASE("flashrom identifies and reads a flash") {
    if (test::lacks("flashrom", {flashrom, "--help"})) {
        return;
    }
    const auto [model, programmer] = test::each_of(
        {std::pair{Model::ch341a, "ch341a_spi"}, std::pair{Model::ft232h, "ft2232_spi:type=232H"}});
    const Bench bench({.model = model, .site = {.flash = true}}, Time::real);
    const std::filesystem::path dump = bench.folder() / "dump";
    const test::Finished finished =
        bench.run({.arguments = {flashrom, "-p", programmer, "-r", dump.string()}});
    INFO(finished.err);
    CHECK_THAT(finished.out, contains("Found Winbond flash chip \"W25X10\""));
    REQUIRE(finished.exit_code == 0);

    Bytes expected;
    for (unsigned address = 0; address < 128 * 1024; ++address) {
        expected.push_back(low_byte(address + (address >> 8U) + (address >> 16U)));
    }
    CHECK((test::slurp_bytes(dump) == expected));
    CHECK(violations(bench).empty());
}
