#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "core/otp/burn_log.hpp"
#include "core/profile/setup.hpp"

namespace epd {

struct Unit;

/// What an operation would do to a unit, for people to read before they confirm it.
struct Plan {
    bool burns = false;
    std::vector<std::string> lines;
};

/// Something to do to a module. The function that makes one checks its options against the Setup, so that
/// nothing is found wrong with them once hardware is touched. It keeps no state, and serves every socket.
/// Results go to its FindingRecorder, and a unit that does not pass is an Error.
struct Operation {
    /// Only an operation that can burn has this. It reads the module and changes nothing.
    std::function<Plan(Unit&)> plan;
    std::function<void(Unit&)> run;
    /// Those that it can burn.
    std::vector<Field> fields;
    /// It cannot run on a unit that has no label.
    bool needs_label = false;
    /// What is doubtful whatever the module, to be shown once and before any confirmation.
    std::vector<std::string> warnings;
};

/// What every operation that burns can be told.
struct BurnOptions {
    /// This unit's burn was cut short, and may be finished.
    bool resume = false;
    /// Burn where the OTP cannot be read.
    bool assume_blank = false;
};

/// The Operation made of an object's `plan` and `run`.
template <typename Programmer>
[[nodiscard]] Operation burning_operation(Programmer programmer, const std::vector<Field>& fields) {
    const auto shared = std::make_shared<const Programmer>(std::move(programmer));
    return {.plan = [shared](Unit& unit) { return shared->plan(unit); },
            .run = [shared](Unit& unit) { shared->run(unit); },
            .fields = fields};
}

/// One plan of those for the two chips of a pair.
[[nodiscard]] Plan pair_plan(const Plan& first, const Plan& second);

/// `operation`, which burns nothing, pointed at one chip of a pair.
[[nodiscard]] Operation on_pair_chip(const Setup& setup, Target chip, Operation operation);

/// Checks that the setup can burn `feature`. Returns whether it would do so without reading.
[[nodiscard]] bool require_burn(const Setup& setup, Feature feature, const BurnOptions& options);

/// What is doubtful about any burn with this setup.
[[nodiscard]] std::vector<std::string> burn_warnings(const Setup& setup);

/// A plan's last lines: any doubt about the chip, the order of VPP, and why `feature` is believed to work on
/// this chip. `departure` says how what is sent differs from the printed table, if it does.
void add_evidence(Plan& plan, Unit& unit, Feature feature, std::string_view departure = "");

inline constexpr std::string_view blind_warning =
    "nothing can be read on this bus: the slot is taken to be blank, and the result will be unverified";

}  // namespace epd
