#pragma once

#include <memory>
#include <string>
#include <vector>

#include "cli/command.hpp"

namespace epd::cli {

struct Invocation {
    /// Null if help or the version was asked for, and is in `text`.
    std::unique_ptr<Command> command;
    std::string text;
};

/// Fills in `globals` and the options of the command. A bad command line is an invalid-input Error. `reply`
/// is told the command as soon as that is known.
[[nodiscard]] Invocation parse_command_line(const std::vector<std::string>& words, GlobalOptions& globals,
                                            Reply& reply);

}  // namespace epd::cli
