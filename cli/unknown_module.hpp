#pragma once

#include "cli/jig.hpp"
#include "core/operations/doctor/identify.hpp"

namespace epd::cli {

// Commands that are given no panel.

/// The full-size profile of a chip.
[[nodiscard]] Setup setup_for(const Chip& chip, const Fixture& fixture);

/// `fixture_from`, with each simulated module's chip settled, so that it stays the same whatever is tried on
/// it.
[[nodiscard]] Fixture fixture_with_modules(const GlobalOptions& globals, Reply& reply);

/// Opens the jig's one socket for `examine`.
void examine_socket(const GlobalOptions& globals, const Setup& setup, Reply& reply,
                    const std::function<void(const JigUnderTest&)>& examine);

[[nodiscard]] Identification identify_module(const GlobalOptions& globals, const Fixture& fixture,
                                             Reply& reply);

/// The full-size profile of the chip in the socket. Where that is not certain, it is invalid input to give
/// none.
[[nodiscard]] Setup setup_of_module(const GlobalOptions& globals, Reply& reply);

}  // namespace epd::cli
