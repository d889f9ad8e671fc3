#pragma once

#include <string>

// The man page and the shell completions, written from the command definitions so that they cannot drift.

namespace epd::cli {

[[nodiscard]] std::string man_page();
[[nodiscard]] std::string bash_completion();
[[nodiscard]] std::string zsh_completion();

}  // namespace epd::cli
