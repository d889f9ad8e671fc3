#include <algorithm>
#include <csignal>
#include <random>

#include "tests/support/catch.hpp"
#include "tests/transports/ftdi/jig.hpp"

namespace epd::test {
namespace {

using bench::Fault;
using bench::Model;
using Catch::Matchers::Equals;

bool is_error(const std::string& line) {
    return line.starts_with("station-error");
}

Lines clock_and_vpp_on() {
    return start_up() + Lines{"write 22 80", "write 20", "wait", "vpp 1", "settle"};
}

TEST_CASE("a failure at any transfer gives an error or the right answer and the bus works again") {
    const auto [model, bus] = each_row<Model, BusKind>({
        {Model::ft2232d, BusKind::spi3},
        {Model::ft232h, BusKind::i8080},
        {Model::ch341a, BusKind::spi4},
    });
    const Fault fault = each_of({Fault::timeout, Fault::short_write});
    const std::string data = pattern(model == Model::ch341a ? 40 : 400);
    const Lines round = Lines{
        "vci 1",
        "settle",
        "reset 1",
        "settle",
        "reset 0",
        "settle",
        "vpp 1",
        "settle",
        "vpp 0",
        "settle",
        "write 24 " + data,
        "write 4E 00",
        "write 4F 00 00",
        std::string(is_parallel(bus) ? "read 25 " : "read 27 ") + (model == Model::ch341a ? "29" : "191")};
    const std::string chip = is_parallel(bus) ? "ssd1607" : "ssd1680";

    Jig clean(model, bus, chip);
    REQUIRE(clean.run(round).back().ends_with(data));
    std::mt19937 random(static_cast<std::uint32_t>(fault));
    int failures = 0;
    for (int transfer = 1; transfer <= clean.bench.results().counters.transfers(); ++transfer) {
        Jig jig(model, bus, chip);
        jig.bench.site().injections = {
            {fault, bench::at_transfer(transfer), static_cast<std::uint32_t>(random())}};
        // One fault may spoil one round, but never both.
        const Lines lines = jig.run(round + round);
        const bench::Results results = jig.bench.results();
        CAPTURE(model, bus, fault, transfer, results.events);
        CHECK_FALSE(results.vpp);
        CHECK(std::ranges::count_if(lines, is_error) <= 1);
        failures += std::ranges::any_of(lines, is_error) ? 1 : 0;
        for (auto first = lines.begin() + 1; first != lines.end(); first += std::ssize(round)) {
            const auto last = first + std::ssize(round);
            CHECK((std::any_of(first, last, is_error) || last[-1].ends_with(data)));
        }
        for (const std::string& violation : results.violations) {
            // A cut frame and a restart are bound to break the module's rules; the adapter's must hold.
            CHECK_THAT(violation, !contains("FIFO") && !contains("MPSSE") && !contains("contention") &&
                                      !contains("hangs"));
        }
    }
    CHECK(failures > 5);
}

TEST_CASE("a failed poll during a burn moves no pin") {
    Jig jig(each_of({Model::ft232h, Model::ft2232d, Model::ch341a}));
    const Fault fault = each_of({Fault::timeout, Fault::short_write});
    const int transfer = each_of({2, 3, 4, 5});
    CAPTURE(fault, transfer);
    jig.bench.site().injections = {{fault, bench::at_event("BURN 30", 1, transfer)}};
    const Lines lines = jig.run(clock_and_vpp_on() + Lines{"write 30", "wait", "wait", "vpp 0", "settle"});
    CHECK(std::ranges::count_if(lines, is_error) == 1);

    const bench::Results results = jig.bench.results();
    const Lines during(std::ranges::find(results.events, "BURN 30"), results.events.end());
    CHECK(during == Lines{"BURN 30", "INJECT " + to_string(fault), "BURN END", "VPP off"});
    CHECK_THAT(results.violations, Equals(Lines{}));
}

TEST_CASE("a noisy cable during a burn gives one error and moves no pin") {
    const Model model = each_of({Model::ft232h, Model::ch341a});
    const Fault fault = each_of({Fault::io_error, Fault::pipe_error, Fault::overflow});
    // A write and a read, each delivered and not.
    const auto [transfer, seed] = each_row<int, std::uint32_t>({{2, 0U}, {2, 1U}, {3, 0U}, {3, 1U}});
    CAPTURE(model, fault, transfer, seed);
    Jig jig(model);
    jig.bench.site().injections = {{fault, bench::at_event("BURN 30", 1, transfer), seed}};
    const Lines lines = jig.run(clock_and_vpp_on() + Lines{"write 30", "wait", "wait", "vpp 0", "settle"});
    CHECK(std::ranges::count_if(lines, is_error) == 1);

    const bench::Results results = jig.bench.results();
    const Lines during(std::ranges::find(results.events, "BURN 30"), results.events.end());
    CHECK(during == Lines{"BURN 30", "INJECT " + to_string(fault), "BURN END", "VPP off"});
    CHECK_THAT(results.violations, Equals(Lines{}));
}

TEST_CASE("a write that is cut after a burn command leaves the burn its supplies") {
    int burns = 0;
    // More than the write has bytes.
    for (std::uint32_t seed = 0; seed < 64; ++seed) {
        Jig jig(Model::ft232h);
        jig.bench.site().injections = {{Fault::short_write, bench::at_event("VPP on", 1, 2), seed}};
        const Lines lines =
            jig.run(clock_and_vpp_on() + Lines{"write 30", "wait", "wait", "vpp 0", "settle"});
        const bench::Results results = jig.bench.results();
        CAPTURE(seed, lines, results.events, results.violations);
        CHECK(std::ranges::count_if(lines, is_error) == 1);
        CHECK_FALSE(results.vpp);
        if (results.count("BURN 30") != 0) {
            ++burns;
            CHECK(Lines(results.events.end() - 2, results.events.end()) == Lines{"BURN END", "VPP off"});
            CHECK_THAT(results.violations, Equals(Lines{}));
        }
    }
    CHECK(burns > 0);
}

TEST_CASE("opening switches off the VPP that a killed program left on") {
    Jig jig(each_of({Model::ft232h, Model::ft4232h, Model::ch341a}));
    jig.bench.site().injections = {{Fault::sigkill, bench::at_event("VPP on", 1, 1)}};
    CHECK(jig.launch(clock_and_vpp_on()).exit_code == 128 + SIGKILL);
    REQUIRE(jig.bench.results().vpp);

    jig.bench.site().injections.clear();
    jig.bench.clear_results();
    CHECK(jig.run(start_up() + Lines{"read 2F 1"}).back() == "01");
    const bench::Results results = jig.bench.results();
    CHECK(std::ranges::find(results.events, "VPP off") < std::ranges::find(results.events, "RESET"));
    CHECK_THAT(results.violations, Equals(Lines{}));
}

TEST_CASE("stale replies and empty packets are not taken for answers") {
    Jig jig(each_of({Model::ft232h, Model::ft2232d, Model::ch341a}));
    jig.bench.site().stale_replies = 4;
    jig.bench.site().empty_reads = 3;
    CHECK(jig.run(start_up() + Lines{"read 2F 1"}).back() == "01");
    CHECK_THAT(jig.bench.results().violations, Equals(Lines{}));
}

TEST_CASE("an unplugged adapter fails every call and closes quietly") {
    Jig jig(each_of({Model::ft232h, Model::ch341a}));
    jig.bench.site().injections = {{Fault::unplug, bench::at_event("VPP on", 1, 1)}};
    const Lines lines = jig.run(clock_and_vpp_on() + Lines{"busy", "vpp 0"});
    CHECK_THAT(lines.at(lines.size() - 2), contains("unplugged"));
    CHECK_THAT(lines.back(), contains("unplugged"));
}

}  // namespace
}  // namespace epd::test
