#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/system/filesystem.hpp"

// What can be told of a program from its files, without running it.

namespace epd {

struct StartProblem {
    /// As in "it has no #! line".
    std::string why;
    std::string remedy;
};

/// What would keep a list of arguments from starting in `folder`, which is empty for this process's own. A
/// program with no slash in its name is looked up in PATH.
[[nodiscard]] std::optional<StartProblem> start_problem(std::span<const std::string> words,
                                                        const Path& folder);

/// Whether the file may be run, or is named as a script is. A log or a reading is neither.
[[nodiscard]] bool is_script(const Path& path);
/// Whether the file may be run, and begins as a script or a compiled program does.
[[nodiscard]] bool holds_program(const Path& path);

}  // namespace epd
