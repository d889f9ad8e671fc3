#include <algorithm>
#include <sstream>

#include "tests/support/catch.hpp"
#include "tests/transports/ftdi/jig.hpp"

namespace epd::test {
namespace {

using bench::Model;
using Catch::Matchers::Equals;

/// Fills `count` bytes of RAM and reads them back behind the dummy byte.
Lines ram_round_trip(const std::string& read, std::size_t count) {
    const Lines home{"write 4E 00", "write 4F 00 00"};
    std::ostringstream size;
    size << std::hex << count + 1;
    return home + Lines{"write 24 " + pattern(count)} + home + Lines{"read " + read + " " + size.str()};
}

void check_ram(Jig& jig, const Lines& steps, std::size_t count) {
    const Lines lines = jig.run(start_up() + steps);
    INFO(lines.front());
    CHECK(lines.back().substr(3) == pattern(count));
    CHECK_THAT(jig.bench.results().violations, Equals(Lines{}));
}

TEST_CASE("a whole plane is written and read back on every part and SPI bus") {
    const auto model =
        each_of({Model::ft232h, Model::ft2232h, Model::ft4232h, Model::ft2232d, Model::ch341a});
    const auto bus = each_of({BusKind::spi4, BusKind::spi3});
    CAPTURE(bus);
    Jig jig(model, bus, "ssd1619a");
    check_ram(jig, Lines{"write 74 54", "write 7E 3B"} + ram_round_trip("27", 15000), 15000);
}

TEST_CASE("queued reads each get their own reply though together they overfill the FIFO") {
    const auto model = each_of({Model::ft232h, Model::ft2232d, Model::ch341a});
    Jig jig(model, each_of({BusKind::spi4, BusKind::spi3}));
    const Lines lines = jig.run(start_up() + Lines{"write 24 " + pattern(0x400), "together 3 300 1 400 2"});
    CHECK(lines.back() == "low|" + pattern(3) + "|" + pattern(0x300) + "|" + pattern(1) + "|" +
                              pattern(0x400) + "|" + pattern(2));
    CHECK_THAT(jig.bench.results().violations, Equals(Lines{}));
}

TEST_CASE("a whole plane is written and read back on the parallel buses") {
    const auto model = each_of({Model::ft232h, Model::ft2232h});
    const auto bus = each_of({BusKind::i8080, BusKind::m6800});
    CAPTURE(bus);
    Jig jig(model, bus, "ssd1607");
    check_ram(jig, Lines{"status"} + ram_round_trip("25", 7500), 7500);
    CHECK(jig.run({"vci 1", "settle", "vci 0", "settle"}).back() == "ok");
    CHECK_THAT(jig.bench.results().violations, Equals(Lines{}));
}

TEST_CASE("the SSD1607's slow serial timing is met") {
    Jig jig(each_of({Model::ft232h, Model::ft2232d, Model::ch341a}), each_of({BusKind::spi4, BusKind::spi3}),
            "ssd1607");
    jig.keys += "clock_hz = 4_000_000\n";
    CHECK(jig.run(start_up() + Lines{"write 44 00 17", "write 24 " + pattern(100)}).back() == "ok");
    CHECK(jig.bench.results().count("44 00 17") == 1);
    CHECK_THAT(jig.bench.results().violations, Equals(Lines{}));
}

TEST_CASE("a 32-bit register reads back on every part") {
    Jig jig(each_of({Model::ft232h, Model::ft4232h, Model::ft2232d, Model::ch341a}), BusKind::spi32,
            "ssd1621");
    const Lines lines = jig.run(
        {"vci 1", "settle", "reset 1", "settle", "reset 0", "settle", "frame A0C35A81", "frame 20000000"});
    CHECK(lines.back().substr(2) == "C35A81");
    CHECK_THAT(jig.bench.results().violations, Equals(Lines{}));
}

TEST_CASE("slow clocks and long holds work and take their time") {
    Jig jig(each_of({Model::ft2232d, Model::ch341a}), each_of({BusKind::spi4, BusKind::spi3}));
    jig.keys += "clock_hz = 100_000\nread_clock_hz = 100_000\npin_hold = 32\n";
    check_ram(jig, ram_round_trip("27", 1000), 1000);
    CHECK(jig.bench.results().counters.wire >= std::chrono::milliseconds(160));
}

TEST_CASE("each chip of a pair has its own RAM") {
    Jig jig(Model::ft232h);
    jig.bench.site().module.chips = 2;
    jig.bench.site().pins["cs2"] = "AC2";
    jig.pins += "cs2 = 'AC2'\n";
    const Lines lines = jig.run(Lines{"select 2"} + start_up() +
                                Lines{"select 0", "write 24 11", "select 1", "write 24 22", "select 2",
                                      "write 4E 00", "select 1", "read 27 2", "select 0", "read 27 2"});
    CHECK(lines.at(lines.size() - 3).ends_with(" 22"));
    CHECK(lines.back().ends_with(" 11"));
    CHECK_THAT(jig.bench.results().violations, Equals(Lines{}));
}

TEST_CASE("a picture and the poll after it are one USB write") {
    Jig jig(each_of({Model::ft232h, Model::ch341a}));
    const auto writes = [&](const Lines& steps) {
        jig.bench.clear_results();
        CHECK(jig.run(start_up() + steps).back() == "low");
        const bench::Counters counters = jig.bench.results().counters;
        return counters.bulk_out - counters.polls;
    };
    const std::string plane = pattern(6512);
    CHECK(writes({"write 4E 00", "write 24 " + plane, "write 26 " + plane, "write 22 C0", "busy"}) ==
          writes({"busy"}) + 1);
}

TEST_CASE("closing leaves VPP off and VCI on and the unnamed pins alone") {
    Jig jig(Model::ft232h);
    CHECK(jig.run(start_up() + Lines{"vpp 1", "settle"}).back() == "ok");
    const bench::Results results = jig.bench.results();
    CHECK(results.count("VPP on") == 1);
    CHECK_FALSE(results.vpp);
    CHECK(results.vci);
    CHECK(results.pins == bench::PinState{.levels = 0x00C8, .outputs = 0x02DB});
}

TEST_CASE("nothing reaches a module whose VCI is off") {
    Jig jig(Model::ft232h);
    CHECK(jig.run({"reset 0", "vpp 1", "write 12", "read 2F 1"}).back() == "00");
    const bench::Results results = jig.bench.results();
    CHECK_THAT(results.events, Equals(Lines{}));
    CHECK_THAT(results.violations, Equals(Lines{}));
}

TEST_CASE("a line that is already as wanted takes no write") {
    const Model model = each_of({Model::ft232h, Model::ch341a});
    const auto counters_after = [model](const Lines& steps) {
        Jig jig(model);
        static_cast<void>(jig.run(start_up() + steps));
        return jig.bench.results().counters;
    };
    const bench::Counters plain = counters_after({"settle"});
    const bench::Counters repeated = counters_after({"vci 1", "vpp 0", "reset 0", "settle"});
    CHECK(repeated.bulk_out == plain.bulk_out);
    CHECK(repeated.polls == plain.polls);
}

TEST_CASE("32 sockets run at once", "[threads]") {
    Jig jig(Model::ft2232h);
    for (int index = 0; index < 32; ++index) {
        if (index > 0 && index % 2 == 0) {
            jig.bench.add({.model = Model::ft2232h});
        }
        jig.sockets += "[[socket]]\nname = 'S" + std::to_string(index) + "'\nport = '1-" +
                       std::to_string(index / 2 + 1) + "'\nchannel = '" + "AB"[index % 2] + "'\n";
    }
    const Lines lines = jig.run(start_up() + ram_round_trip("27", 64));
    CHECK(std::ranges::count_if(lines, [](const std::string& line) { return line.ends_with(pattern(64)); }) ==
          32);
    for (int index = 0; index < 32; ++index) {
        const bench::Results results = jig.bench.results(static_cast<std::size_t>(index / 2), index % 2);
        CHECK(results.count("12") == 1);
        CHECK_THAT(results.violations, Equals(Lines{}));
    }
}

}  // namespace
}  // namespace epd::test
