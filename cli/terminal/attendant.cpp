#include "cli/terminal/attendant.hpp"

#include <fmt/format.h>

#include "cli/terminal/prompts.hpp"

namespace epd::cli {

void TerminalAttendant::waiting(std::string_view activity, Duration elapsed, Duration expected) {
    if (!worth_a_bar(elapsed, expected) || !on_screen_) {
        return;
    }
    if (std::string line = fmt::format("{} {}", progress_bar(elapsed, expected), activity); line != shown_) {
        painter_.post(0, [line] { print(Stream::err, fmt::format("\r{}\033[K", line)); });
        shown_ = std::move(line);
    }
}

void TerminalAttendant::warn(const std::string& warning) {
    clear();
    reply_.warn(warning);
}

void TerminalAttendant::relay(const std::string& output) {
    clear();
    print(Stream::err, output);
}

void TerminalAttendant::show_plan(const std::vector<std::string>& lines) {
    clear();
    print(Stream::err, fmt::format("Plan for the {}{}:\n  {}\n", reply_.simulated ? "simulated " : "",
                                   reply_.panel, fmt::join(lines, "\n  ")));
}

Attendant::Consent TerminalAttendant::confirm() {
    return ask_to_burn(interruption_);
}

bool TerminalAttendant::switch_vpp(bool on) {
    clear();
    return ask_to_switch_vpp(on, interruption_);
}

void TerminalAttendant::clear() {
    if (!shown_.empty()) {
        painter_.settle(0);
        print(Stream::err, "\r\033[K");
        shown_.clear();
    }
}

}  // namespace epd::cli
