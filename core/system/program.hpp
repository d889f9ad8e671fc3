#pragma once

#include <chrono>
#include <string>
#include <vector>

namespace epd {

struct ProgramEnd {
    /// What went wrong, as in "exited with code 2"; empty if it exited with 0 in time.
    std::string problem;
    /// The start of what it printed, on either stream.
    std::string output;
};

/// Runs a list of arguments, with no shell, and waits for it. Its output is kept in memory, so that a stopped
/// terminal or a full pipe cannot hold it up.
[[nodiscard]] ProgramEnd run_program(const std::vector<std::string>& words,
                                     std::chrono::milliseconds timeout);

}  // namespace epd
