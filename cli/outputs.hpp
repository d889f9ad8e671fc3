#pragma once

#include <span>

#include "cli/command.hpp"
#include "core/operations/step.hpp"

namespace epd::cli {

/// Tells the reply's OutputGuard of every file that the command line names, and refuses an output that cannot
/// be written. Other inputs reach the guard as they are read.
void check_outputs(const Command& command, const GlobalOptions& globals, Reply& reply);
/// The same for the files that a job's steps write.
void check_outputs(std::span<const Step> steps, Reply& reply);

}  // namespace epd::cli
