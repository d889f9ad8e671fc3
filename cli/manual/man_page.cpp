#include <fmt/core.h>

#include "cli/manual/help.hpp"
#include "cli/manual/manual.hpp"

namespace epd::cli {
namespace {

std::string roff(std::string_view text) {
    // A line that began with a full stop or an apostrophe would be a request.
    std::string escaped = "\\&";
    for (const char letter : text) {
        escaped += letter == '-'    ? "\\-"
                   : letter == '\\' ? "\\e"
                   : letter == '\'' ? "\\(aq"
                                    : std::string(1, letter);
    }
    return escaped;
}

std::string tagged(std::string_view tag, std::string_view text) {
    return fmt::format(".TP\n\\fB{}\\fR\n{}\n", roff(tag), roff(text));
}

std::string tagged(std::span<const OptionSpec> options) {
    std::string text;
    for (const OptionSpec& option : options) {
        text += tagged(synopsis(option), option.help);
    }
    return text;
}

}  // namespace

std::string man_page() {
    std::string page = fmt::format(R"(.TH EPDFLASH 1 "" "epdflash {}" "User Commands"
.nh
.ad l
.SH NAME
epdflash \- {}
.SH SYNOPSIS
\fBepdflash \-\-panel\fR \fINAME\fR \fB\-\-fixture\fR \fINAME COMMAND\fR [\fIOPTIONS\fR]
.SH DESCRIPTION
Burns and verifies the OTP of e-paper modules, and draws on them, over FTDI and CH341A adapters.
A burn cannot be undone.
Each one is planned from what the module holds, confirmed, and read back after a reset.
.PP
This program has not been run on real silicon yet.
Results go to standard output; progress, prompts and warnings go to standard error.
.SH OPTIONS
These work before or after the command.
{}.SH COMMANDS
)",
                                   version().substr(0, version().find(' ')), program_summary,
                                   tagged(GlobalOptions().specs()));
    for (const auto& command : all_commands()) {
        page += fmt::format(".SS \"{}\"\n{}.\n{}.PP\n", roff(synopsis(*command)),
                            roff(command->info().summary), tagged(command->specs()));
        for (const std::string_view example : command->info().examples) {
            page += fmt::format(".br\n$ epdflash {}\n", roff(example));
        }
    }
    page += ".SH EXIT STATUS\n";
    for (const auto& [outcome, meaning] : outcome_meanings) {
        page +=
            tagged(std::to_string(exit_code(outcome)), fmt::format("{}: {}", to_string(outcome), meaning));
    }
    page += ".SH ENVIRONMENT\n";
    for (const OptionSpec& option : GlobalOptions().specs()) {
        if (option.variable != nullptr) {
            page += tagged(option.variable, fmt::format("stands in for --{}", option.name));
        }
    }
    page += tagged("NO_COLOR", "switches colour off") + ".SH FILES\n";
    page += tagged("$XDG_STATE_HOME/epdflash/ledger.sqlite", "the station's records");
    page += tagged("share/epdflash",
                   "under the install prefix: the shipped profiles and fixtures, and example jobs");
    return page + tagged("share/doc/epdflash", "under the install prefix: the manual");
}

}  // namespace epd::cli
