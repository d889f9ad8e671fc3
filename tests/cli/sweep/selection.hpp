#pragma once

#include <cstdint>
#include <vector>

#include "tests/cli/sweep/trunk.hpp"

namespace epd::sweep {

/// Each fault is tried at one in so many of the transfers that stand for a step.
struct Strides {
    /// From the last transfer of the staging until VPP is off.
    int burning = 1;
    /// The rest, from the reset before the staging to the end of the verification.
    int near = 1;
    int elsewhere = 1;
    /// Flips to the module are not thinned out from the staging to the burn command.
    bool every_staging_flip = false;
};

/// Each fault at each transfer that it can strike.
[[nodiscard]] std::vector<bench::Injection> every_injection(const Survey& survey, std::uint32_t seed);

/// Each data bit flipped in turn, either way. Of a transfer with more than 2048, the first and the last 512.
[[nodiscard]] std::vector<bench::Injection> every_flip(const Survey& survey);

/// A step is a transfer, or a run of like ones between two events at the module, for which the first, the
/// last and a seeded one stand.
[[nodiscard]] std::vector<bench::Injection> some_injections(const Survey& survey, Strides strides,
                                                            std::uint32_t seed);

}  // namespace epd::sweep
