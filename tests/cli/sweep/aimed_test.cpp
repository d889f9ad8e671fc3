// Faults aimed at places that the sweep's sample may pass over.

#include <algorithm>
#include <tuple>

#include "tests/cli/sweep/invariants.hpp"
#include "tests/cli/sweep/selection.hpp"

namespace epd::sweep {
namespace {

/// The number of the last transfer that began before `event`.
int transfer_of(const Survey& survey, test::Words::const_iterator event) {
    const auto earlier = static_cast<std::size_t>(event - survey.ending.bench.events.begin());
    return static_cast<int>(std::ranges::upper_bound(survey.events_before, earlier) -
                            survey.events_before.begin());
}

}  // namespace

TEST_CASE("only the address counters lie between the staged read-back and the burn") {
    keep_files_in_memory();
    const auto [chip, fixture, read] = test::each_row<std::string, std::string, std::string>(
        {{"ssd1675a", "ft232h", "27"}, {"ssd1607", "ft232h-8080", "25"}});
    const bool late = test::each_of({false, true});
    const Scenario scenario(Work::waveform, chip, fixture, {late});
    const Survey survey(scenario);
    const test::Words& events = survey.ending.bench.events;
    const auto next = std::ranges::find(events, "BURN 30") - (late ? 2 : 1);
    REQUIRE(test::Words(next - 3, next + 1) ==
            test::Words{read, "4E 00", "4F 00 00", late ? "VPP on" : "30"});

    const int transfer = transfer_of(survey, next - 2);
    Trunk trunk(scenario);
    int spoiled = 0;
    for (std::uint32_t bit = 0; bit < 40; ++bit) {
        const Ending ending = trunk.branch({bench::Fault::flip_to_module, bench::at_transfer(transfer), bit});
        INFO(ending.describe());
        CHECK(judge(scenario, bench::Fault::flip_to_module, ending) == test::Words{});
        if (!within(ending.otp, scenario.wanted)) {
            CHECK(ending.cause == "verify-failed");
            ++spoiled;
        }
    }
    CHECK(spoiled > 0);
}

TEST_CASE("an image that was burned out of sight is known by its CRC and is not burned again") {
    keep_files_in_memory();
    const Scenario scenario(Work::waveform, "ssd1680", "ft232h", {.traits = {"load-hidden"}});
    const Survey survey(scenario);
    const auto counter = std::ranges::find(survey.ending.bench.events, "BURN 30") - 2;
    REQUIRE(*counter == "4F 00 00");
    Trunk trunk(scenario);
    // Bit 24 makes that 4F 80 00.
    const Ending ending =
        trunk.branch({bench::Fault::flip_to_module, bench::at_transfer(transfer_of(survey, counter)), 24});
    CHECK_THAT(ending.finished.out, test::contains("though its CRC has changed"));
    for (const test::Words& flags : {test::Words{}, test::Words{"--resume"}}) {
        const Ending again = rerun(scenario, trunk.rig(), flags);
        INFO(again.describe());
        CHECK(again.cause == "otp-conflict");
        CHECK((again.otp == ending.otp));
    }
}

TEST_CASE("a restart just before the clock starts does not move a spare's data to the default slot") {
    keep_files_in_memory();
    const Work work = test::each_of({Work::spare_vcom, Work::spare_waveform});
    const Scenario scenario(work, "ssd1607", "ft232h-8080", {.traits = {"slot-from-register"}});
    const Survey survey(scenario);
    const test::Words& events = survey.ending.bench.events;
    const auto burn = std::find(events.rbegin(), events.rend(), "BURN 36");
    const auto clock = std::find(burn, events.rend(), "22 80");
    const Ending ending = Trunk(scenario).branch(
        {bench::Fault::power_loss, bench::at_transfer(transfer_of(survey, clock.base() - 1)), 1});
    INFO(ending.describe());
    CHECK(ending.bench.count("INJECT") == 1);
    CHECK(ending.finished.exit_code == 0);
    CHECK((ending.otp == scenario.wanted));
}

TEST_CASE("a command that is garbled into 0x30 under VPP burns nothing or fails the unit") {
    keep_files_in_memory();
    const test::Words traits = test::each_of({test::Words{}, test::Words{"reset-loses-ram"},
                                              test::Words{"reset-loses-ram", "load-hidden"},
                                              test::Words{"reset-loses-ram", "load-hidden", "no-0x33"}});
    CAPTURE(traits);
    const Scenario scenario(Work::user_id, "ssd1680", "ft232h", {.traits = traits});
    const Survey survey(scenario);
    const test::Words& events = survey.ending.bench.events;
    // The clock is stopped with 22 01 20, and bit 4 of the last byte makes the difference.
    const auto stop = std::ranges::find(events, "BURN END") + 1;
    const Ending ending = Trunk(scenario).branch(
        {bench::Fault::flip_to_module, bench::at_transfer(transfer_of(survey, stop)), 19});
    INFO(ending.describe());
    REQUIRE(ending.bench.count("BURN 30") == 1);
    CHECK(judge(scenario, bench::Fault::flip_to_module, ending) == test::Words{});
    CHECK((ending.otp == scenario.wanted) == traits.empty());
    CHECK(ending.cause == (traits.empty() ? "" : "stray-burn"));
}

TEST_CASE("a command that is garbled into 0x2A does not copy the old VCOM into the spare slot") {
    keep_files_in_memory();
    const Scenario scenario(Work::spare_vcom, "ssd1607", "ft232h-8080");
    const Survey survey(scenario);
    const auto stop = std::ranges::find(survey.ending.bench.events, "BURN END") + 1;
    const Ending ending = Trunk(scenario).branch(
        {bench::Fault::flip_to_module, bench::at_transfer(transfer_of(survey, stop)), 2});
    INFO(ending.describe());
    REQUIRE(ending.bench.count("BURN 2A") == 2);
    CHECK((ending.otp == scenario.wanted));
}

TEST_CASE("a finished unit is left alone whichever command is garbled and whenever its supply dips") {
    keep_files_in_memory();
    const Scenario scenario(Work::finished_vcom, "ssd1680", "ft232h");
    Trunk trunk(scenario);
    int garbled_resets = 0;
    for (const bench::Injection& injection : some_injections(Survey(scenario), {}, 1)) {
        if (injection.fault == bench::Fault::flip_to_module || injection.fault == bench::Fault::power_loss) {
            const Ending ending = trunk.branch(injection);
            INFO(ending.describe());
            CHECK(ending.bench.count("VPP on") == 0);
            const test::Words& events = ending.bench.events;
            const auto flipped = std::ranges::find(events, "FLIPPED");
            garbled_resets += events.end() - flipped > 2 && flipped[2] == "12" ? 1 : 0;
        }
    }
    CHECK(garbled_resets > 0);
}

TEST_CASE("a restart during sensing does not pass the stored VCOM for the sensed one") {
    keep_files_in_memory();
    const Scenario scenario(Work::spare_vcom, "ssd1607", "ft232h-8080");
    const Survey survey(scenario);
    const auto sensing = std::ranges::find(survey.ending.bench.events, "28");
    const Ending ending = Trunk(scenario).branch(
        {bench::Fault::power_loss, bench::at_transfer(transfer_of(survey, sensing) + 12), 1});
    INFO(ending.describe());
    CHECK(ending.cause == "sensing-cut-short");
    CHECK((ending.otp == scenario.before));
}

TEST_CASE("a VCOM that was sensed with a garbled LUT is not burned") {
    keep_files_in_memory();
    const auto [chip, fixture] =
        test::each_row<std::string, std::string>({{"ssd1680", "ft232h"}, {"ssd1607", "ft232h-8080"}});
    const Scenario scenario(Work::sensed_vcom, chip, fixture);
    const Survey survey(scenario);
    const test::Words& events = survey.ending.bench.events;
    const auto last_lut =
        std::find_if(std::find(events.rbegin(), events.rend(), "28"), events.rend(),
                     [](const std::string& event) { return bench::begins_with(event, "32"); });
    const int transfer = transfer_of(survey, last_lut.base() - 1);
    // The witness, the VCOM register and the start of the booster follow the LUT in its transfer.
    constexpr std::int64_t bytes_after_lut = 19;
    const std::int64_t last_bit =
        survey.transfers.at(static_cast<std::size_t>(transfer - 1)).to_module - 8 * bytes_after_lut - 1;
    const Ending ending = Trunk(scenario).branch(
        {bench::Fault::flip_to_module, bench::at_transfer(transfer), static_cast<std::uint32_t>(last_bit)});
    INFO(ending.describe());
    CHECK_THAT(ending.finished.out, test::contains("the LUT for VCOM sensing did not read back"));
    CHECK(ending.finished.exit_code == 3);
    CHECK((ending.otp == scenario.selected));
}

}  // namespace epd::sweep
