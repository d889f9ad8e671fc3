#pragma once

#include <functional>

#include "core/otp/unit.hpp"

// Work on both chips of a cascaded pair. Ordinary firmware has each chip load its own OTP, so a waveform that
// only one of them holds draws half the glass.

namespace epd {

/// Whether work on the first chip is to be followed by the same on a second.
[[nodiscard]] bool reaches_second_chip(Unit& unit);

/// Runs `work` with the second chip in focus and just reset. An Error of it names that chip.
void on_second_chip(Unit& unit, const std::function<void()>& work);

/// For a check that has passed on the first chip: repeats it on a second, or warns that this cannot be done.
void check_second_chip(Unit& unit, const std::function<void()>& check);

/// Burns the first chip, and then any second. The ledger does not say which chip an earlier burn was made on,
/// so none is settled until both are right.
void burn_each_chip(Unit& unit, const std::function<void()>& first, const std::function<void()>& second);

}  // namespace epd
