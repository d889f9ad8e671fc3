#include "tests/usb/client.hpp"

using namespace epd;
using namespace epd::bench;
using namespace std::chrono_literals;
using test::contains;

namespace {

/// Full SPI packets for a CH341A.
std::string spi_packets(int count) {
    return "out" + repeat(" A8" + repeat(" 00", 31), count);
}

}  // namespace

TEST_CASE("a module answers over MPSSE in every kind of time") {
    const Model model = test::each_of({Model::ft232h, Model::ft2232h, Model::ft2232d});
    const Bench bench({.model = model}, test::each_of({Time::real, Time::paced, Time::modelled}));
    CHECK(talk(bench, power_up() + read_status()) == "01\n");
    CHECK(violations(bench).empty());
    const Results results = bench.results();
    CHECK(results.count("RESET") == 1);
    CHECK(results.count("2F") == 1);
    CHECK(results.counters.control == 2);
    CHECK(results.counters.bulk_out == 4);
    CHECK(results.counters.wire == 16 * 500ns + 8 * 50ns);
}

TEST_CASE("unknown opcodes are echoed") {
    SECTION("the sync bytes are no violation") {
        const Bench bench(Device{});
        CHECK(talk(bench, enter_mpsse() + Steps{"out AA 8A 87", "in"}) == "32 60 FA AA\n");
        CHECK(violations(bench).empty());
    }
    SECTION("an FT2232D has no high-speed opcodes") {
        const Bench bench({.model = Model::ft2232d});
        CHECK(talk(bench, enter_mpsse() + Steps{"out 8A 87", "read 2"}) == "FA 8A\n");
        CHECK_THAT(violations(bench), contains("opcode 8A"));
    }
    SECTION("an FT4232H has no high pins") {
        const Bench bench({.model = Model::ft4232h});
        talk(bench, enter_mpsse() + Steps{"out 82 00 02"});
        CHECK_THAT(violations(bench), contains("high pins"));
    }
}

TEST_CASE("every IN packet starts with status bytes") {
    const Bench bench({.model = Model::ft2232d});
    CHECK(talk(bench, enter_mpsse() + Steps{"out 20 3F 00 87", "in"}) ==
          "32 60" + repeat(" FF", 62) + " 32 60 FF FF\n");
}

TEST_CASE("a reply waits for the latency timer unless it is sent at once") {
    const Bench bench(Device{});
    const std::string said =
        talk(bench, enter_mpsse() + Steps{"in", "lap", "out 81", "in", "lap", "out 81 87", "in", "lap"});
    CHECK_THAT(said, contains("\n32 60 DF\n16000 us\n32 60 DF\n250 us\n"));
    CHECK(said.starts_with("32 60\n"));
    CHECK(bench.results().counters.polls == 2);
}

TEST_CASE("empty reads and stale bytes can be asked for") {
    const Bench bench({.site = {.stale_replies = 1, .empty_reads = 1}});
    CHECK(talk(bench, enter_mpsse() + Steps{"out 81 87", "in", "in"}) == "32 60\n32 60 A5 DF\n");
}

TEST_CASE("unread replies deadlock a long write") {
    const Bench bench(Device{});
    CHECK(talk(bench, enter_mpsse() + Steps{"out" + repeat(" 81", 2048)}).empty());
    CHECK(violations(bench).empty());
    CHECK(talk(bench, Steps{"request 00 0000", "out" + repeat(" 81", 2049)}) ==
          "LIBUSB_ERROR_TIMEOUT\nsent 2048\n");
    CHECK_THAT(violations(bench), contains("deadlock"));
}

TEST_CASE("one long read streams through the FIFO") {
    const Bench bench(Device{});
    CHECK(talk(bench, enter_mpsse() + Steps{"out 20 FF 1F 87", "read 8192"}) == repeat("FF ", 8191) + "FF\n");
}

TEST_CASE("a write returns when its last byte is in the FIFO") {
    // 2048 bytes at 1 MHz: the write ends with 1024 of them, which take 8 us each, still to go out.
    const Bench bench(Device{});
    const Steps steps{"out 86 05 00", "lap", "out 11 FC 07" + repeat(" 00", 2045), "lap"};
    CHECK_THAT(talk(bench, enter_mpsse() + steps), contains(fmt::format("\n{} us\n", 125 + 1020 * 8)));
}

TEST_CASE("the checks on the wire can fail") {
    const Bench bench(Device{});
    SECTION("too fast a clock") {
        talk(bench, power_up() + Steps{"out 8A 86 00 00"} + command("12"));
        CHECK_THAT(violations(bench), contains("SCL"));
    }
    SECTION("SDA not released") {
        talk(bench, power_up() + read_status("DB"));
        CHECK_THAT(violations(bench), contains("contention"));
    }
    SECTION("bytes outside MPSSE") {
        talk(bench, {"out 80 00 00"});
        CHECK_THAT(violations(bench), contains("outside MPSSE"));
    }
}

TEST_CASE("the BUSY meter agrees with the pin") {
    const Bench bench(Device{});
    const Steps poll{"out 81 87", "in"};
    Steps steps = power_up() + command("12");
    for (int count = 0; count < 100; ++count) {
        steps = steps + poll;
    }
    talk(bench, power_up());
    const Duration for_reset = bench.results().counters.busy;
    bench.clear_results();

    // With RES# high and BUSY high the low pins read E8, and each poll is a round trip.
    const std::string said = talk(bench, steps);
    const auto busy_polls = std::ranges::count(said, 'E');
    REQUIRE(busy_polls > 2);
    CHECK(std::chrono::abs(bench.results().counters.busy - for_reset - busy_polls * 250us) <= 350us);
}

TEST_CASE("the engine can wait for BUSY to fall") {
    const Bench bench(Device{});
    CHECK(talk(bench, power_up() + command("12") + Steps{"out 88 81 89 81 87", "read 2"}) == "E8 C8\n");
}

TEST_CASE("a parallel bus has its data on the high pins") {
    Bench bench({.site = {.module = {.chip = "ssd1607", .strap = BusKind::i8080}}});
    const auto hold = [](const std::string& low_pins) { return repeat(" 80 " + low_pins + " DF", 6); };
    const auto write = [&](const std::string& byte, const std::string& dc) {
        return " 82 " + byte + " FF" + hold(dc + "5") + hold(dc + "4") + hold(dc + "5");
    };
    const std::string read = hold("D1") + " 83" + hold("D5");
    const Steps steps =
        enter_mpsse() + Steps{"out 80 8D DF",
                              "sleep 10",
                              "out 80 CD DF",
                              "sleep 30",
                              "out" + write("2C", "C") + write("5A", "D"),
                              "out" + write("2D", "C") + " 82 00 00" + hold("D5") + read + read + " 87",
                              "read 2"};
    CHECK(talk(bench, steps) == "00 5A\n");
    CHECK(violations(bench).empty());
    for (const Fault fault : {Fault::flip_to_module, Fault::flip_to_host}) {
        bench.site().injections = {{fault, at_transfer(5)}};
        CHECK(talk(bench, steps) != "00 5A\n");
    }
}

TEST_CASE("wiring can be changed pin by pin") {
    const Bench bench({.site = {.pins = {{"vpp", "AC2"}, {"vci", ""}}}});
    talk(bench, enter_mpsse() + Steps{"out 80 00 80"});
    CHECK(bench.results().vci);
    CHECK_FALSE(bench.results().vpp);
    talk(bench, {"out 82 04 04"});
    CHECK(bench.results().vpp);
    talk(bench, {"request 0B 0000"});
    CHECK_FALSE(bench.results().vpp);
}

TEST_CASE("VPP can follow a file") {
    const Bench bench({.site = {.vpp_from_file = true}});
    const std::string file = bench.files().vpp.string();
    talk(bench, power_up() + Steps{"run echo on >" + file, "out 87", "run echo off >" + file});
    CHECK(bench.results().count("VPP on") == 1);
    CHECK(bench.results().events.back() == "VPP off");
}

TEST_CASE("a CH341A writes LSB first and reads through its pin stream") {
    const Bench bench({.model = Model::ch341a});
    const Steps steps{"out AB 93 7F 20",
                      "sleep 10",
                      "out AB 97 20",
                      "sleep 30",
                      "out AB 94 20",
                      "out A8 F4",
                      "in",
                      "out AB 96 5F" + repeat(" 9E 00 96", 8) + " 97 20",
                      "in"};
    CHECK_THAT(talk(bench, steps), contains("\n" + repeat("3E ", 7) + "BE\n"));
    CHECK(violations(bench).empty());
}

TEST_CASE("a CH341A hangs with more than four replies unread") {
    const Bench bench({.model = Model::ch341a});
    SECTION("blocking") {
        CHECK(talk(bench, {spi_packets(5)}) == "LIBUSB_ERROR_TIMEOUT\nsent 128\n");
        CHECK_THAT(violations(bench), contains("four replies"));
        CHECK(talk(bench, {"queue 6", "sleep 5", "cancel"}) == "124 bytes 2 cancelled\n");
    }
    SECTION("queued reads keep it going and share one latency") {
        const std::string said = talk(bench, {"queue 20", spi_packets(20), "collect", "lap"});
        CHECK(said.starts_with("620 bytes 0 cancelled\n"));
        const auto took = std::stoi(said.substr(said.find('\n'))) * 1us;
        CHECK(std::chrono::abs(took - 1ms - bench.results().counters.wire) < 10us);
        CHECK(violations(bench).empty());
    }
}

TEST_CASE("a device may be forbidden or taken") {
    CHECK(talk(Bench({.denied = true}), {}) == "LIBUSB_ERROR_ACCESS\n");
    CHECK(talk(Bench({.claimed = true}), {}) == "LIBUSB_ERROR_BUSY\n");

    const Bench bench(Device{});
    CHECK(talk(bench, {std::string("run '") + EPDFLASH_USB_CLIENT + "'"}) == "LIBUSB_ERROR_BUSY\n");
}

TEST_CASE("32 devices run at once", "[threads]") {
    Bench bench(test::each_of({Time::real, Time::modelled}));
    for (int count = 0; count < 32; ++count) {
        bench.add({});
    }
    CHECK(talk(bench, power_up() + read_status()) == repeat("01\n", 32));
    CHECK(bench.results(31).count("2F") == 1);
}
