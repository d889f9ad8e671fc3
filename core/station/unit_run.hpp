#pragma once

#include <functional>
#include <span>
#include <string>

#include "core/base/interruption.hpp"
#include "core/operations/operation.hpp"
#include "core/otp/attempt.hpp"
#include "core/otp/history.hpp"
#include "core/sequences/attendant.hpp"

namespace epd {

/// A single command, or one step of a job.
struct Step {
    std::string name;
    Operation operation;
    /// Plan it and burn nothing.
    bool dry_run = false;
    /// Its burn needs no further confirmation.
    bool confirmed = false;
    /// The file that it writes.
    std::optional<Path> output;

    [[nodiscard]] bool can_burn() const { return operation.plan != nullptr; }
};

/// A socket with its adapter open.
struct Workplace {
    const Setup& setup;
    const Socket& socket;
    Bus& bus;
    Attendant& attendant;
    const Interruption& interruption;
};

/// What the ledger and the job add to the work on one unit.
struct UnitServices {
    /// May be null where no step can burn.
    Journal* journal = nullptr;
    /// See JobState::assign_id.
    std::function<Bytes(const History&)> assign_id;
    /// Called when every step is planned and something is to be burned. Throws to refuse.
    std::function<void()> before_burning;
};

/// Takes the module in a socket from power-on to power-off, and fills in `attempt`, whose error says why a
/// unit did not pass. Every burn is planned before the first is made, and the first failing step is the last.
void run_unit(const Workplace& place, std::span<const Step> steps, const UnitServices& services,
              Attempt& attempt);

/// Keeps the worse of what `attempt` ended with and `error`.
void add_error(Attempt& attempt, const Error& error);

}  // namespace epd
