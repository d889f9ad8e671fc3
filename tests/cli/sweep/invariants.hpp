#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "tests/cli/sweep/ending.hpp"

namespace epd::sweep {

/// The name that docs/burn-safety.md gives the window in which the fault struck, or nothing: a place where no
/// read-back could have kept a wrong bit from being burned.
[[nodiscard]] std::string_view open_window(const Scenario& scenario, const Ending& ending);

/// These return the invariants that were broken.
[[nodiscard]] std::vector<std::string> judge(const Scenario& scenario, bench::Fault fault,
                                             const Ending& ending);
/// Runs the command again on what `first` left in `rig`, and with `--resume` if it is refused,
/// unless the first run warned against that.
[[nodiscard]] std::vector<std::string> judge_rerun(const Scenario& scenario, test::Rig& rig,
                                                   const Ending& first);

}  // namespace epd::sweep
