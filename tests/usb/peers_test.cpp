// Programs that were written for real adapters, with no knowledge of the stand-in.

#include <iostream>

#include "tests/usb/client.hpp"

using namespace epd;
using namespace epd::bench;
using test::contains;

namespace {

constexpr const char* python = "/usr/bin/python3";
constexpr const char* flashrom = "/usr/sbin/flashrom";

/// Prints the line that makes CTest report a skip.
bool lacks(const std::string& package, const Steps& trial) {
    const bool missing = test::run({.arguments = trial}).exit_code != 0;
    if (missing) {
        std::cout << "SKIPPED: " << package << " is not installed\n";
    }
    return missing;
}

}  // namespace

TEST_CASE("pyftdi talks to a module") {
    if (lacks("python3-ftdi", {python, "-c", "import pyftdi"})) {
        return;
    }
    const BusKind bus = GENERATE(BusKind::spi4, BusKind::spi3);
    const Bench bench({.serial = "FT5X2K1", .site = {.module = {.strap = bus}, .pins = {{"vci", ""}}}},
                      Time::real);
    const std::string script = (test::source_dir() / "tests/usb/pyftdi_peer.py").string();
    const test::Finished finished =
        bench.run({.arguments = {python, script, "ftdi://ftdi:232h:FT5X2K1/1", std::string(to_string(bus))}});
    INFO(finished.err);
    CHECK(finished.out == "status 01\nuser ID peer-check\nRAM c0ffee42\n");
    CHECK(violations(bench).empty());
}

TEST_CASE("flashrom identifies and reads a flash") {
    if (lacks("flashrom", {flashrom, "--help"})) {
        return;
    }
    const auto [model, programmer] =
        GENERATE(std::pair{Model::ch341a, "ch341a_spi"}, std::pair{Model::ft232h, "ft2232_spi:type=232H"});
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
