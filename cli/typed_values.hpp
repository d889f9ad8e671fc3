#pragma once

#include <span>
#include <string>

#include "cli/command.hpp"

namespace epd::cli {

/// Refuses a value on the command line that would be burned or recorded as it stands, and was meant as
/// something else: an option, a database's address, or a template as in a job. `words` are the whole line.
void check_typed_value(const Command& command, const OptionSpec& option, const std::string& value,
                       std::span<const std::string> words);

}  // namespace epd::cli
