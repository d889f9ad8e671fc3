#pragma once

// Runs inside the program under test, with either stand-in.

#include <functional>

#include "tests/cli/sweep/protocol.hpp"

namespace epd::sweep {

/// What the sweep needs of a stand-in.
struct Standin {
    /// The transfer that is about to start.
    std::function<Transfer()> describe;
    /// Gives the branch its fault.
    std::function<void(const bench::Injection&)> inject;
    /// Called as a branch exits.
    std::function<void()> finish;
};

/// Lists the transfer in a survey, and carries out the orders for it in a trunk.
void branch_point(const Standin& standin);

}  // namespace epd::sweep
