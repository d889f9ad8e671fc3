#include "core/otp/vpp_command.hpp"

#include <fmt/format.h>

#include "core/base/error.hpp"
#include "core/system/program.hpp"
#include "core/system/program_file.hpp"
#include "core/text/escapes.hpp"
#include "core/text/values.hpp"

namespace epd {
namespace {

/// A program may give its reason first, or last as a Python traceback does.
std::string both_ends(std::string_view text) {
    constexpr std::size_t each = 600;
    return text.size() <= 2 * each
               ? std::string(text)
               : fmt::format("{} ... {}", text.substr(0, each), text.substr(text.size() - each));
}

Error vpp_command_failed(bool on, const std::vector<std::string>& words, const ProgramEnd& end) {
    const std::string printed = both_ends(trim(end.messages));
    return {Outcome::station_error, Cause::vpp_command,
            printable(fmt::format("the command that switches VPP {} ({}) {}{}", on ? "on" : "off",
                                  fmt::join(words, " "), end.problem,
                                  printed.empty() ? "" : ", and printed '" + printed + "'")),
            "make sure that VPP is off, then check the supply and [vpp_command] in the fixture"};
}

}  // namespace

std::vector<std::string> vpp_command_for(const VppCommands& commands, bool on, std::string_view socket_name) {
    std::vector<std::string> words = on ? commands.on : commands.off;
    for (std::string& word : words) {
        for (std::size_t at = 0; (at = word.find(socket_placeholder, at)) != std::string::npos;
             at += socket_name.size()) {
            word.replace(at, socket_placeholder.size(), socket_name);
        }
    }
    return words;
}

void check_vpp_can_go_on(const Fixture& fixture, const Socket& socket) {
    if (fixture.vpp != VppMode::command) {
        return;
    }
    const std::vector<std::string> words = vpp_command_for(fixture.vpp_commands, true, socket.name);
    if (const auto problem = start_problem(words, {})) {
        throw vpp_command_failed(
            true, words, {fmt::format("could not be started: {} ({})", problem->why, problem->remedy)});
    }
}

void run_vpp_command(const VppCommands& commands, bool on, std::string_view socket_name,
                     const std::function<void(const std::string&)>& relay) {
    const std::vector<std::string> words = vpp_command_for(commands, on, socket_name);
    const ProgramEnd end = run_program({words, commands.timeout});
    if (!end.problem.empty()) {
        throw vpp_command_failed(on, words, end);
    }
    if (!end.messages.empty()) {
        relay(printable_lines(end.messages));
    }
}

}  // namespace epd
