#include "cli/terminal/terminal_console.hpp"

#include <fmt/format.h>

#include "cli/terminal/prompts.hpp"

namespace epd::cli {

void TerminalConsole::waiting(std::string_view activity, Duration elapsed, Duration expected) {
    if (!worth_a_bar(elapsed, expected) || !on_screen_) {
        return;
    }
    if (std::string line = fmt::format("{} {}", progress_bar(elapsed, expected), activity); line != shown_) {
        painter_.post(0, [line] { print(Stream::err, fmt::format("\r{}\033[K", line)); });
        shown_ = std::move(line);
    }
}

void TerminalConsole::warn(const std::string& warning) {
    clear();
    reply_.warn(warning);
}

void TerminalConsole::relay(const std::string& output) {
    clear();
    print(Stream::err, output);
}

void TerminalConsole::show_plan(const std::vector<std::string>& lines) {
    clear();
    print(Stream::err, fmt::format("Plan for the {}{}:\n  {}\n", reply_.simulated ? "simulated " : "",
                                   reply_.panel, fmt::join(lines, "\n  ")));
}

OperatorConsole::Consent TerminalConsole::confirm() {
    return ask_to_burn(interruption_);
}

bool TerminalConsole::switch_vpp(bool on) {
    clear();
    return ask_to_switch_vpp(on, interruption_);
}

void TerminalConsole::clear() {
    if (!shown_.empty()) {
        painter_.settle(0);
        print(Stream::err, "\r\033[K");
        shown_.clear();
    }
}

}  // namespace epd::cli
