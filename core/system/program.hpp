#pragma once

#include <chrono>
#include <string>
#include <vector>

namespace epd {

/// Runs a list of arguments, with no shell, and waits for it. Its output goes to standard error. Returns what
/// went wrong, as in "exited with code 2"; or nothing if it exited with 0 in time.
[[nodiscard]] std::string run_program(const std::vector<std::string>& words,
                                      std::chrono::milliseconds timeout);

}  // namespace epd
