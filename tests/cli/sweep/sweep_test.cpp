// A fault at every step of every burn. tests/cli/sweep/README.md describes the method and the variables.

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <iterator>
#include <optional>
#include <set>
#include <sstream>

#include <fmt/format.h>

#include "core/waveform/set_vcom.hpp"
#include "tests/cli/sweep/invariants.hpp"
#include "tests/cli/sweep/selection.hpp"

namespace epd::sweep {
namespace {

struct Station {
    const char* chip;
    const char* fixture;
    /// Nothing for one that the sample leaves out.
    std::optional<Strides> strides;
    bool late = false;
    /// Divided by spaces.
    const char* traits = "";
};

constexpr Strides dense{.burning = 2, .near = 16, .elsewhere = 120, .every_staging_flip = true};
constexpr Strides sparse{.burning = 12, .near = 80, .elsewhere = 400};

constexpr Strides rare{.burning = 40, .near = 200, .elsewhere = 1000};

constexpr auto stations = std::to_array<Station>({
    {"ssd1680", "ft232h", dense},
    {"ssd1680", "ch341a", sparse},
    {"ssd1675a", "ft232h", sparse},
    {"ssd1675a", "ch341a", sparse},
    {"ssd1619a", "ft232h", sparse},
    {"ssd1619a", "ch341a", sparse},
    {"ssd1607", "ft232h-8080", sparse},
    {"ssd1607", "ch341a", sparse},
    {"ssd1607", "ft232h"},
    {"ssd1607", "ft232h-6800"},
    {"ssd1680", "ft232h-3wire"},
    {"ssd1680", "ch341a-3wire"},
    {"ssd1680", "ft232h", sparse, true},
    {"ssd1675a", "ch341a", std::nullopt, true},
    {"ssd1619a", "ft232h", std::nullopt, true},
    {"ssd1607", "ft232h-8080", sparse, true},
    {"ssd1607", "ch341a", std::nullopt, true},
    {"ssd1680", "ft232h", sparse, false, "vpp-from-reset load-hidden slot-from-register load-keeps-lut"},
    {"ssd1680", "ft232h", std::nullopt, false, "load-hidden lut-is-set no-crc reset-loses-ram"},
    {"ssd1675a", "ft232h", std::nullopt, false, "no-0x33 no-crc reset-loses-ram"},
    {"ssd1607", "ft232h-8080", std::nullopt, false, "vpp-from-reset slot-from-register soft-reset-clears"},
    {"ssd1683", "ft232h", rare},
    {"ssd1677", "ft232h", rare},
    {"ssd1681", "ft232h"},
    {"ssd1680a", "ch341a"},
    {"ssd1675b", "ft232h-3wire"},
    {"ssd1608", "ft232h-8080"},
    {"ssd1608", "ch341a"},
    {"ssd1680", "pi4", rare},
    {"ssd1675a", "pi5"},
    {"ssd1619a", "pi4", std::nullopt, true},
    {"ssd1608", "pi4"},
});

constexpr int most_failures_shown = 3;

std::string variable(const char* name, const char* otherwise) {
    const char* value = std::getenv(name);
    return value != nullptr && *value != '\0' ? value : otherwise;
}

std::string mode() {
    std::string name = variable("EPDFLASH_SWEEP", "sample");
    if (name != "sample" && name != "steps" && name != "exhaustive" && name != "bits") {
        FAIL("EPDFLASH_SWEEP must be sample, steps, exhaustive or bits");
    }
    return name;
}

std::vector<bench::Injection> injections_for(const Survey& survey, Strides strides, const std::string& name) {
    // Each scenario takes other turns, so that together they cover more of the code that they share.
    const std::string text = variable("EPDFLASH_SWEEP_SEED", "1") + name;
    std::uint32_t seed = 0;
    for (const char letter : text) {
        seed = seed * 31 + static_cast<unsigned char>(letter);
    }
    if (mode() == "exhaustive") {
        return every_injection(survey, seed);
    }
    if (mode() == "bits") {
        return every_flip(survey);
    }
    return some_injections(survey, mode() == "steps" ? Strides{} : strides, seed);
}

/// "2/4" is the second quarter of the transfers, for one of four processes.
std::vector<bench::Injection> own_share(std::vector<bench::Injection> injections) {
    int share = 0;
    int shares = 0;
    char slash = 0;
    std::istringstream(variable("EPDFLASH_SWEEP_SHARE", "1/1")) >> share >> slash >> shares;
    if (share < 1 || slash != '/' || share > shares) {
        FAIL("EPDFLASH_SWEEP_SHARE must be like 2/4");
    }
    // By a hash, or with two shares one would have every write to an FTDI part and the other every read.
    std::erase_if(injections, [&](const bench::Injection& injection) {
        const std::uint32_t hash = static_cast<std::uint32_t>(injection.when.transfers) * 0x9E3779B1U >> 16U;
        return static_cast<int>(hash) % shares != share - 1;
    });
    return injections;
}

/// A rerun depends on nothing but what lasts, so each such state needs only one. The sample takes all units
/// that are part burned as one state, and does not tell the adapter's apart.
std::string state_left(const Scenario& scenario, const Ending& ending) {
    const bool exact = mode() != "sample";
    std::string state =
        exact ? fmt::format("{} {} ", ending.bench.pins.levels, ending.bench.pins.outputs) : "";
    if (exact || ending.otp == scenario.before || ending.otp == scenario.selected ||
        ending.otp == scenario.wanted) {
        for (const auto& [file, bytes] : ending.otp) {
            state += file + to_hex(bytes);
        }
    } else {
        state += within(ending.otp, scenario.wanted) ? "part burned" : "stray bits";
    }
    for (const LedgerBurn& burn : ending.burns) {
        if (exact || burn.result == "unverified" || burn.result == "differs") {
            state += burn.field + burn.result + (exact ? burn.details : "");
        }
    }
    return state;
}

void sweep(const Scenario& scenario, Strides strides, const std::string& name) {
    const Survey survey(scenario);
    {
        INFO(survey.ending.describe());
        REQUIRE(survey.ending.finished.exit_code == (scenario.blind ? 7 : 0));
        REQUIRE((survey.ending.otp == scenario.wanted));
        REQUIRE(survey.ending.bench.violations == test::Words{});
        REQUIRE(std::ssize(survey.transfers) == survey.ending.bench.counters.transfers());
    }

    Trunk trunk(scenario);
    std::set<std::string> states;
    std::map<std::string, int> tally;
    std::set<int> struck;
    int failures = 0;
    const std::vector<bench::Injection> injections = own_share(injections_for(survey, strides, name));
    for (const bench::Injection& injection : injections) {
        const Ending ending = trunk.branch(injection);
        std::vector<std::string> broken = judge(scenario, injection.fault, ending);
        if (broken.empty() && states.insert(state_left(scenario, ending)).second) {
            broken = judge_rerun(scenario, trunk.rig(), ending);
        }
        struck.insert(injection.when.transfers);
        const int code = ending.finished.exit_code;
        ++tally[code == 1 ? "exit 1 " + ending.cause : fmt::format("exit {}", code)];
        if (to_string(injection.fault).starts_with("flip") && ending.bench.count("FLIPPED") == 0) {
            ++tally["flips that found no reading to spoil"];
        }
        if (!within(ending.otp, scenario.wanted)) {
            ++tally[fmt::format("stray bits ({})", open_window(scenario, ending))];
        }
        if (!broken.empty() && ++failures <= most_failures_shown) {
            FAIL_CHECK(fmt::format("{} at transfer {} with seed {} broke: {}\n{}", to_string(injection.fault),
                                   injection.when.transfers, injection.seed, fmt::join(broken, "; "),
                                   ending.describe()));
        }
    }
    // scripts/sweep adds these up.
    fmt::print("{} | transfers: {} | trials: {} | reruns: {}", name, struck.size(), injections.size(),
               states.size());
    for (const auto& [what, count] : tally) {
        fmt::print(" | {}: {}", what, count);
    }
    fmt::print("\n");
    std::fflush(stdout);
    CHECK(failures == 0);
}

bool applies(Work work, const Station& station) {
    const Chip& chip = chip_named(station.chip);
    switch (work) {
    case Work::init_code:
        return chip.has(Feature::init_code);
    case Work::waveform:
        return chip.has(Feature::waveform_burn);
    case Work::sensed_waveform:
        return chip.has(Feature::waveform_burn) && vcom_offset(chip);
    case Work::two_mode_waveform:
        return chip.has(Feature::waveform_burn) && chip.has(Feature::display_modes);
    case Work::spare_waveform:
        return chip.has(Feature::waveform_burn) && chip.options.waveform_spare != 0;
    case Work::spare_vcom:
        return chip.options.vcom_spare != 0;
    default:
        return true;
    }
}

/// `repeats` is for work whose burns other scenarios have too: its sample is thin, and leaves out the slower
/// adapters.
void sweep_stations(Work work, const char* title, bool repeats = false) {
    keep_files_in_memory();
    for (const Station& station : stations) {
        Variant variant{.late = station.late};
        std::istringstream traits(station.traits);
        variant.traits = {std::istream_iterator<std::string>(traits), {}};
        const std::string name =
            fmt::format("{} on {}{}{}{}", station.chip, station.fixture, station.late ? " late" : "",
                        variant.traits.empty() ? "" : " with ", station.traits);
        if (!applies(work, station)) {
            continue;
        }
        const Scenario scenario(work, station.chip, station.fixture, variant);
        // What a flipped bit does depends on the chip alone.
        const bool chosen = mode() == "bits" || (mode() == "sample" && repeats)
                                ? station.strides && scenario.fixture.starts_with("ft232h")
                                : station.strides || mode() != "sample";
        if (chosen && (work != Work::finished_vcom || !scenario.blind)) {
            DYNAMIC_SECTION(name) {
                sweep(scenario, repeats ? rare : station.strides.value_or(Strides{}), title + (", " + name));
            }
        }
    }
}

}  // namespace

TEST_CASE("sensed VCOM", "[burn]") {
    sweep_stations(Work::sensed_vcom, "sensed VCOM");
}

TEST_CASE("fixed VCOM", "[burn]") {
    sweep_stations(Work::fixed_vcom, "fixed VCOM");
}

TEST_CASE("spare VCOM", "[burn]") {
    sweep_stations(Work::spare_vcom, "spare VCOM");
}

TEST_CASE("finished VCOM", "[burn]") {
    sweep_stations(Work::finished_vcom, "finished VCOM");
}

TEST_CASE("user ID", "[burn]") {
    sweep_stations(Work::user_id, "user ID");
}

TEST_CASE("initial code", "[burn]") {
    sweep_stations(Work::init_code, "initial code");
}

TEST_CASE("spare waveform", "[burn]") {
    sweep_stations(Work::spare_waveform, "spare waveform");
}

TEST_CASE("waveform with sensed VCOM", "[burn]") {
    sweep_stations(Work::sensed_waveform, "waveform with sensed VCOM");
}

TEST_CASE("waveform with two modes", "[burn]") {
    sweep_stations(Work::two_mode_waveform, "waveform with two modes", true);
}

// Last, since on a CH341A it takes longer than all the others together.
TEST_CASE("waveform", "[burn]") {
    sweep_stations(Work::waveform, "waveform");
}

TEST_CASE("a branch ends as a whole run with its fault does") {
    keep_files_in_memory();
    const Scenario scenario(Work::user_id, "ssd1680", test::each_of({"ft232h", "ch341a", "pi5"}));
    Trunk trunk(scenario);
    for (const bench::Injection& injection : some_injections(Survey(scenario), {40, 300, 1000}, 1)) {
        const auto rig = scenario.rig(scenario.before);
        rig->bench().site().injections = {injection};
        const Ending whole(*rig, test::run(rig->launch(scenario.command)));
        const Ending branch = trunk.branch(injection);
        CHECK(branch.describe() == whole.describe());
        CHECK((branch.bench.events == whole.bench.events && branch.burns == whole.burns));
    }
}

}  // namespace epd::sweep
