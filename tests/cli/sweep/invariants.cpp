#include "tests/cli/sweep/invariants.hpp"

#include <algorithm>
#include <span>

namespace epd::sweep {
namespace {

using bench::begins_with;
using Events = std::span<const std::string>;

constexpr int exit_fail = 1;
constexpr int exit_refused = 5;
constexpr int exit_unverified = 7;
constexpr int exit_aborted = 130;

struct Verdict {
    void require(bool holds, const std::string& invariant) {
        if (!holds) {
            broken.push_back(invariant);
        }
    }

    std::vector<std::string> broken;
};

/// Those after the first that begins with `words`; none if there is no such event.
Events after(Events events, std::string_view words) {
    const auto found = std::ranges::find_if(events, [&](const auto& one) { return begins_with(one, words); });
    return found == events.end() ? Events{} : Events(found + 1, events.end());
}

Events until(Events events, std::string_view words) {
    return {events.begin(),
            std::ranges::find_if(events, [&](const auto& one) { return begins_with(one, words); })};
}

bool has(Events events, std::string_view words) {
    return until(events, words).size() < events.size();
}

struct BurnFacts {
    std::string_view field;
    std::string_view opcode;
    std::vector<std::string> files;
    /// A command that shows the field, on any chip.
    std::vector<std::string_view> reads;
};

const std::vector<BurnFacts>& burn_facts() {
    static const std::vector<BurnFacts> facts{
        {"waveform", "30", {"waveform.bin", "waveform-spare.bin"}, {"31", "33"}},
        {"vcom", "2A", {"vcom.bin"}, {"2D"}},
        {"options", "36", {"options.bin", "user-id.bin"}, {"2D"}},
        {"init-code", "08", {"init-code.bin"}, {"0A"}},
    };
    return facts;
}

bool same_in(const BurnFacts& burn, const Otp& one, const Otp& other) {
    return std::ranges::all_of(burn.files, [&](const std::string& name) {
        return one.contains(name) ? other.contains(name) && one.at(name) == other.at(name)
                                  : !other.contains(name);
    });
}

/// Holds the ledger against what the module saw and now holds.
void judge_burn(const Scenario& scenario, const Ending& ending, const BurnFacts& burn, Verdict& verdict) {
    const std::string field(burn.field);
    // A change of slot has a burn of the options before the one of its table.
    std::string result;
    for (const LedgerBurn& row : ending.burns) {
        if (row.field == field && (result.empty() || row.result != "not-started")) {
            result = row.result;
        }
    }
    const bool untouched = same_in(burn, ending.otp, scenario.before);
    const bool right = same_in(burn, ending.otp, scenario.wanted);

    verdict.require(untouched || (!result.empty() && result != "not-started"),
                    "a burn of " + field + " that set bits is in the ledger");
    verdict.require(result != "verified" || right, "a verified burn of " + field + " is right");
    verdict.require(result != "differs" || (!right && ending.finished.exit_code == exit_fail),
                    "a burn of " + field + " that is recorded as different is so, and is exit 1");
    verdict.require(result != "differs" || ending.cause != "nothing-burned" || untouched,
                    "a burn of " + field + " that is said to have changed no bit changed none");

    // A garbled command can be a burn command too, but burns nothing without VPP.
    const std::string event = "BURN " + std::string(burn.opcode);
    bool read_before = false;
    for (Events rest = after(ending.bench.events, "VPP on"); !rest.empty(); rest = after(rest, "VPP on")) {
        if (has(until(rest, "VPP off"), event)) {
            const Events later = until(after(after(rest, event), "RESET"), "MODULE out");
            const bool read =
                std::ranges::any_of(burn.reads, [&](auto command) { return has(later, command); });
            // The VCOM table's first burn sets no bit on most chips, and is then not waited for. Nor
            // does it after a change of slot.
            const bool idle = field == "options" && right && (untouched || read_before);
            read_before = read;
            const bool garbled = has(until(rest, event), "FLIPPED");
            verdict.require(
                read || result == "unverified" || idle || (garbled && untouched),
                "a burn of " + field + " that was not read after a reset is recorded as unverified");
        }
    }
}

/// Whether the module is sent only a burn command while VPP is on, and is neither reset nor switched off.
bool vpp_only_for_burns(Events events) {
    for (Events rest = after(events, "VPP on"); !rest.empty(); rest = after(rest, "VPP on")) {
        const Events under_vpp = until(rest, "VPP off");
        const auto commands = std::ranges::count_if(
            under_vpp, [](const std::string& event) { return event.size() == 2 || event[2] == ' '; });
        // A command that was garbled into one that takes data is logged only as the next begins.
        const Events before = events.first(events.size() - rest.size() - 1);
        const int late = has(before.last(std::min<std::size_t>(before.size(), 3)), "FLIPPED") ? 1 : 0;
        if (commands > 1 + late || (has(under_vpp, "RESET") && !has(under_vpp, "INJECT power_loss"))) {
            return false;
        }
    }
    return true;
}

/// Whether VPP was off for every sensing, and on at the reset before every burn that the tables have so.
bool vpp_as_printed(Events events) {
    for (Events rest = after(events, "VPP on"); !rest.empty(); rest = after(rest, "VPP on")) {
        const Events under_vpp = until(rest, "VPP off");
        const bool first_burn = has(under_vpp, "BURN 30") || has(under_vpp, "BURN 36");
        if (!has(under_vpp, "FLIPPED") &&
            (has(under_vpp, "28") || (first_burn && !has(until(under_vpp, "BURN"), "RESET")))) {
            return false;
        }
    }
    return true;
}

void judge_any_run(const Scenario& scenario, const Ending& ending, Verdict& verdict) {
    static const std::map<int, std::string> outcomes{{0, "pass"},        {1, "fail"},    {3, "station-error"},
                                                     {4, "no-response"}, {5, "refused"}, {7, "unverified"},
                                                     {130, "aborted"}};
    const int code = ending.finished.exit_code;
    verdict.require(outcomes.contains(code) && outcomes.at(code) == ending.outcome,
                    "the ledger has the outcome of the exit code");
    verdict.require(code != 0 || (ending.otp == scenario.wanted && !scenario.blind),
                    "exit 0 only if the OTP is exactly right");
    verdict.require(!ending.bench.vpp, "VPP is off");
    if (scenario.variant.late) {
        verdict.require(vpp_only_for_burns(ending.bench.events), "VPP is on for the burn command alone");
    } else {
        verdict.require(vpp_as_printed(ending.bench.events), "VPP is on from the reset, and off for sensing");
    }
}

}  // namespace

std::string_view open_window(const Scenario& scenario, const Ending& ending) {
    const Events events = ending.bench.events;
    // The selection was lost or cut short unseen, so the data went to the slot that was selected before.
    if (scenario.blind && has(until(events, "VPP off"), "INJECT power_loss") &&
        !within(scenario.selected, ending.otp)) {
        return "write-only link";
    }
    if (!has(events, "INJECT flip_to_module") || !has(events, "FLIPPED")) {
        return {};
    }
    if (scenario.blind) {
        return "write-only link";
    }
    // The staged RAM was read back with 0x27 or 0x25, and all that came between that and the burn is two
    // commands, one of which was garbled.
    const Events staged = until(events, "BURN 30");
    const auto read = std::find_if(staged.rbegin(), staged.rend(), [&](const std::string& event) {
        return begins_with(event, scenario.chip.starts_with("ssd160") ? "25" : "27");
    });
    const Events last = until(until(Events(read.base(), staged.end()), "VPP on"), "30");
    const auto is_note = [](const std::string& event) {
        return event == "FLIPPED" || event.starts_with("INJECT");
    };
    const bool counters = staged.size() < events.size() && has(last, "FLIPPED") &&
                          std::ssize(last) - std::ranges::count_if(last, is_note) <= 3 &&
                          (has(last, "4E 00") || has(last, "4F 00 00"));
    if (counters) {
        return "address counters";
    }
    // The flipped bit came under VPP, and made a burn command of another.
    const Events before_flip = until(events, "FLIPPED");
    const bool under_vpp =
        std::ranges::count(before_flip, "VPP on") > std::ranges::count(before_flip, "VPP off");
    const Events next = after(events, "FLIPPED");
    const bool burned = has(next.first(std::min<std::size_t>(next.size(), 3)), "BURN");
    return !scenario.variant.late && under_vpp && burned ? "printed order" : "";
}

std::vector<std::string> judge(const Scenario& scenario, bench::Fault fault, const Ending& ending) {
    Verdict verdict;
    const int code = ending.finished.exit_code;
    judge_any_run(scenario, ending, verdict);
    verdict.require(ending.bench.count("INJECT") == 1, "the fault was injected");
    verdict.require(within(ending.otp, scenario.wanted) || !open_window(scenario, ending).empty(),
                    "no bit outside the wanted image is burned");
    verdict.require(code != exit_refused || ending.otp == scenario.before, "a refusal burns nothing");
    for (const BurnFacts& burn : burn_facts()) {
        judge_burn(scenario, ending, burn, verdict);
    }
    const bool in_doubt = std::ranges::count(ending.burns, "unverified", &LedgerBurn::result) > 0;
    verdict.require(in_doubt == (code == exit_unverified), "exit 7 if and only if a burn is unverified");

    using enum bench::Fault;
    const bool done = ending.otp == scenario.wanted && code == (scenario.blind ? exit_unverified : 0);
    // What a chip does with a command that comes while it is busy is not documented.
    verdict.require(fault != flip_busy || (done && ending.bench.violations.empty()),
                    "one wrong reading of BUSY changes nothing");
    verdict.require((fault != flip_to_module && fault != flip_to_host) || ending.bench.count("FLIPPED") == 1,
                    "the bit was flipped");
    if (fault == sigint || fault == sigterm || fault == close_output) {
        const bool stopped = code == exit_aborted && fault != close_output &&
                             (ending.otp == scenario.before || ending.otp == scenario.wanted);
        verdict.require((done || stopped) && ending.bench.violations.empty(),
                        "a signal leaves the unit untouched or finished, and a closed pipe stops nothing");
    }
    return verdict.broken;
}

std::vector<std::string> judge_rerun(const Scenario& scenario, test::Rig& rig, const Ending& first) {
    Verdict verdict;
    if (first.cause == "stray-burn") {
        return {};  // the unit is rejected for a field that this command does not look at
    }
    const bool can_finish = within(first.otp, scenario.wanted);
    if (!can_finish && first.finished.out.find("if it did, reject the unit") != std::string::npos) {
        return {};  // no label, CRC or mark tells this unit from a blank one
    }
    const auto check = [&](const Ending& again, bool may_refuse, bool resumed = false) {
        judge_any_run(scenario, again, verdict);
        const bool finished = again.finished.exit_code == (scenario.blind ? exit_unverified : 0) &&
                              (again.otp == scenario.wanted || (scenario.blind && !can_finish));
        const bool refused = again.finished.exit_code == exit_refused && again.otp == first.otp &&
                             again.cause.starts_with("otp-");
        // Stray bits that the chip does not show may come to light only in the next verification.
        const bool rejected = !can_finish && again.cause == "verify-failed";
        verdict.require(finished || (refused && may_refuse) || (rejected && resumed),
                        "a rerun finishes the unit or refuses with the reason, but: " + again.describe());
        verdict.require(again.bench.violations.empty(), "a rerun keeps to the datasheet");
        return refused;
    };
    // Only a unit that is part burned gives any reason to refuse, and the operator's word then finishes it.
    const bool refused =
        check(rerun(scenario, rig), first.otp != scenario.before && first.otp != scenario.wanted);
    if (refused && first.finished.out.find("do not resume") == std::string::npos) {
        check(rerun(scenario, rig, {"--resume"}), !can_finish, true);
    }
    return verdict.broken;
}

}  // namespace epd::sweep
