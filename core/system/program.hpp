#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/system/filesystem.hpp"

namespace epd {

struct ProgramCall {
    std::vector<std::string> words;
    std::chrono::milliseconds timeout{};
    /// Where it starts; empty for this process's own folder.
    Path folder;
    std::string input;
    /// A test has its two streams kept apart, may not print without end, and leaves no child behind.
    bool is_test = false;
    /// If set, it is asked over and over whether the program should be killed.
    std::function<bool()> cancelled;
};

struct ProgramEnd {
    /// What went wrong, as in "exited with code 2"; empty if it exited with 0 in time.
    std::string problem;
    std::optional<int> exit_code;
    /// The start of what it printed for people: on either stream, or for a test on standard error.
    /// Passwords are masked.
    std::string messages;
    /// A test's standard output.
    std::string answer;
};

/// Runs a list of arguments, with no shell, and waits for it. It is never held up by a stopped terminal or a
/// full pipe, and what is kept of its output is bounded, however much it prints.
[[nodiscard]] ProgramEnd run_program(const ProgramCall& call);

}  // namespace epd
