#include "cli/commands/all.hpp"

namespace epd::cli {

Commands all_commands() {
    Commands commands;
    commands.reserve(command_makers.size());
    for (const auto make : command_makers) {
        commands.push_back(make());
    }
    return commands;
}

}  // namespace epd::cli
