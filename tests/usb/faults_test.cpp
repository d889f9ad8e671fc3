#include <bit>
#include <csignal>
#include <set>

#include "tests/usb/client.hpp"

using namespace epd;
using namespace epd::bench;
using test::contains;

namespace {

/// The number of the first transfer after `power_up`.
constexpr int after_power_up = 6;

Device with(Fault fault, Trigger when, std::uint32_t seed = 1) {
    return {.site = {.injections = {{fault, std::move(when), seed}}}};
}

/// Sets the clock going and burns the user ID.
Steps burn() {
    const Steps clock_on{"out 80 C0 DB 11 00 00 22 80 D0 DB 11 00 00 80 80 D0 DB 80 D0 DB 80 D8 DB"};
    return clock_on + command("20") + Steps{"sleep 200"} + vpp_on() + Steps{"sleep 20"} + command("36", '4') +
           Steps{"sleep 3000", "out 80 C8 DB"};
}

}  // namespace

TEST_CASE("an unplugged adapter lets its pins go and is back for the next process") {
    Bench bench(with(Fault::unplug, at_event("VPP on", 1, 1)));
    CHECK(talk(bench, power_up() + vpp_on() + Steps{"out 87"}) == "LIBUSB_ERROR_NO_DEVICE\nsent 0\n");
    CHECK_FALSE(bench.results().vpp);
    CHECK(bench.results().pins.uart);
    CHECK(talk(bench, power_up() + read_status()) == "01\n");
}

TEST_CASE("a timeout loses one transfer") {
    const Bench bench(with(Fault::timeout, at_transfer(after_power_up)));
    CHECK(talk(bench, power_up() + vpp_on() + read_status()) == "LIBUSB_ERROR_TIMEOUT\nsent 0\n01\n");
    CHECK(bench.results().count("INJECT timeout") == 1);
    CHECK(bench.results().count("VPP on") == 0);
}

TEST_CASE("a short write delivers what it says") {
    const Bench bench(with(Fault::short_write, at_transfer(3)));
    const std::string said = talk(bench, enter_mpsse() + Steps{"out" + repeat(" 85", 100)});
    const std::int64_t sent = bench.results().counters.bytes_out;
    CHECK(said == fmt::format("LIBUSB_ERROR_TIMEOUT\nsent {}\n", sent));
    CHECK((sent > 0 && sent < 100));
}

TEST_CASE("a flip to the host spoils one bit that the seed chooses") {
    std::set<std::string> seen;
    for (std::uint32_t seed = 1; seed <= 6; ++seed) {
        const Bench bench(with(Fault::flip_to_host, at_transfer(1), seed));
        const std::string said = talk(bench, power_up() + read_status() + read_status());
        CHECK(std::popcount(std::stoul(said, nullptr, 16) ^ 0x01U) == 1);
        CHECK(said.ends_with("\n01\n"));
        seen.insert(said);
    }
    CHECK(seen.size() > 1);
}

TEST_CASE("a flip of BUSY spoils one reading that the seed chooses") {
    std::set<std::string> seen;
    for (std::uint32_t seed = 1; seed <= 6; ++seed) {
        const Bench bench(with(Fault::flip_busy, at_transfer(1), seed));
        seen.insert(talk(bench, power_up() + Steps{"out 81 81 87", "read 2"}));
    }
    CHECK(seen == std::set<std::string>{"C8 E8\n", "E8 C8\n"});
}

TEST_CASE("a flip in a reply spoils the data pin in that reply alone") {
    Bench bench({.model = Model::ch341a, .site = {.injections = {{Fault::flip_in_reply, at_transfer(3)}}}});
    const Steps sample{"out AB 00 20", "in 32"};
    CHECK(talk(bench, sample + sample + sample) == "BF\n3F\nBF\n");
}

TEST_CASE("a flip to the module spoils one bit and keeps the timing") {
    const Bench bench(with(Fault::flip_to_module, at_transfer(after_power_up + 1)));
    const Steps steps{"out 80 C0 DB 11 00 00 4E 80 D0 DB", "out 11 00 00 00 80 D0 DB 80 D0 DB 80 D8 DB"};
    talk(bench, power_up() + steps + read_status());
    const Results results = bench.results();
    const auto sent =
        std::ranges::find_if(results.events, [](auto& event) { return begins_with(event, "4E"); });
    REQUIRE(sent != results.events.end());
    CHECK(std::popcount(std::stoul(sent->substr(2), nullptr, 16)) == 1);
    CHECK_THAT(violations(bench), !contains(" ns"));
}

TEST_CASE("a module can lose power or be pulled out") {
    SECTION("power") {
        const Bench bench(with(Fault::power_loss, at_transfer(after_power_up)));
        talk(bench, power_up() + Steps{"out 87"});
        CHECK(bench.results().count("VCI off") == 1);
        CHECK(bench.results().count("VCI on") == 2);
    }
    SECTION("pulled out") {
        const Bench bench(with(Fault::pull_module, at_event("2F", 1, 2)));
        CHECK(talk(bench, power_up() + read_status() + read_status()) == "01\nFF\n");
    }
}

TEST_CASE("VPP stays on after a signal kills the process in a burn") {
    const auto [fault, signal] =
        test::each_row<Fault, int>({{Fault::sigkill, SIGKILL}, {Fault::sigterm, SIGTERM}});
    Bench bench(with(fault, at_event("BURN 36")));
    CHECK(run_client(bench, power_up() + burn()).exit_code == 128 + signal);
    CHECK(bench.results().vpp);
    CHECK(bench.results().count("BURN END") == 1);

    bench.clear_results();
    talk(bench, enter_mpsse());
    CHECK(bench.results().count("VPP off") == 1);
    CHECK_FALSE(bench.results().vpp);
}

TEST_CASE("output can lose its reader") {
    const test::Finished finished =
        run_client(Bench(with(Fault::close_output, at_transfer(1))), power_up() + read_status());
    CHECK(finished.out.empty());
    CHECK(finished.exit_code != 0);
}

TEST_CASE("the operator changes a module that has been burned") {
    const Bench bench({.site = {.person = {.swaps = 1, .empty_probes = 2}}});
    const Steps probe = power_up() + read_status() + Steps{"sleep 1000"};
    CHECK(talk(bench, probe + power_up() + burn() + probe + probe + probe) == "01\nFF\nFF\n01\n");
    CHECK(bench.results().count("MODULE in") == 1);
    CHECK(std::filesystem::exists(bench.files().finished / "1"));
}

TEST_CASE("the operator takes orders") {
    const Bench bench({.site = {.empty = true}});
    CHECK(talk(bench, power_up() + read_status()) == "FF\n");
    bench.order(Order::insert);
    CHECK(talk(bench, power_up() + read_status()) == "01\n");
}
