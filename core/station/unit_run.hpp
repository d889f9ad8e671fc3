#pragma once

#include <functional>
#include <span>
#include <string>

#include "core/attempt/attempt.hpp"
#include "core/base/interruption.hpp"
#include "core/operations/step.hpp"
#include "core/otp/history.hpp"
#include "core/otp/registers.hpp"
#include "core/sequences/operator_console.hpp"

namespace epd {

/// A socket with its adapter open.
struct SocketContext {
    const Setup& setup;
    const Socket& socket;
    Bus& bus;
    OperatorConsole& console;
    const Interruption& interruption;
};

/// What the ledger and the job add to the work on one unit.
struct UnitServices {
    /// May be null where no step can burn.
    BurnLog* burn_log = nullptr;
    /// See JobState::assign_id.
    std::function<Bytes(const History&)> assign_id;
    /// See JobState::ask.
    std::function<std::optional<std::string>(const Question&)> ask;
    /// If set, it hears of each step as it ends. It must not wait.
    std::function<void(const StepResult&)> step_ended;
    // Each of these may be empty, and throws to refuse the unit.

    /// Called before anything is planned or done, with what the module reads as, if it can be read.
    /// Every job has this, and the chip is checked before it is called.
    std::function<void(const std::optional<Registers>&)> recognise;
    /// Called where there are steps that can burn: when all are planned, and when the last has run.
    std::function<void(bool burns)> planned;
    std::function<void()> burned;
};

/// Takes the module in a socket from power-on to power-off, and fills in `attempt`, whose error says why a
/// unit did not pass. Every burn is planned before the first is made, and the first failing step is the last.
void run_unit(const SocketContext& place, std::span<const Step> steps, const UnitServices& services,
              Attempt& attempt);

/// Keeps the worse of what `attempt` ended with and `error`. Either way, it says if VPP may be on.
void add_error(Attempt& attempt, const Error& error);
/// The same for a VppLeftOn, which the attempt also keeps by itself.
void add_vpp_left_on(Attempt& attempt, const Error& left_on);

}  // namespace epd
