#include "cli/manual/help.hpp"

#include <fmt/core.h>

namespace epd::cli {
namespace {

constexpr std::size_t page_width = 100;

/// `text` beside `term`, wrapped under itself.
std::string entry(std::string_view term, std::string_view text, std::size_t indent = 28) {
    std::string lines = fmt::format("  {:<{}}", term, indent - 2);
    if (term.size() + 4 > indent) {
        lines += "\n" + std::string(indent, ' ');
    }
    while (indent + text.size() > page_width &&
           text.rfind(' ', page_width - indent) != std::string_view::npos) {
        const std::size_t space = text.rfind(' ', page_width - indent);
        lines += fmt::format("{}\n{:{}}", text.substr(0, space), "", indent);
        text.remove_prefix(space + 1);
    }
    return fmt::format("{}{}\n", lines, text);
}

std::string entries(std::span<const OptionSpec> options) {
    std::string text;
    for (const OptionSpec& option : options) {
        text += entry(synopsis(option), option.help);
    }
    return text;
}

}  // namespace

std::string synopsis(const OptionSpec& option) {
    switch (option.kind) {
    case OptionKind::argument:
        return std::string(option.value);
    case OptionKind::optional_argument:
        return fmt::format("[{}]", option.value);
    case OptionKind::argument_list:
        return fmt::format("{}...", option.value);
    default:
        return fmt::format("--{}{}{}", option.name, option.is_flag() ? "" : " ", option.value);
    }
}

std::string synopsis(const Command& command) {
    std::string text = fmt::format("{} [OPTIONS]", command.info().name);
    for (const OptionSpec& option : command.specs()) {
        if (option.is_argument()) {
            text += " " + synopsis(option);
        }
    }
    return text;
}

std::string general_help() {
    std::string text =
        fmt::format("{}.\n\nUsage: epdflash --panel NAME --fixture NAME COMMAND [OPTIONS]\n\nCommands:\n",
                    program_summary);
    for (const auto& command : all_commands()) {
        text += entry(command->info().name, command->info().summary, 22);
    }
    text += "\nOptions, before or after the command:\n" + entries(GlobalOptions().specs());
    text += entry("-h, --help", "this page, or after a command its options and examples");
    text += entry("-V, --version", "the release and the commit");
    text += "\nExit codes:\n";
    for (const auto& [outcome, meaning] : outcome_meanings) {
        text += entry(fmt::format("{:<3} {}", exit_code(outcome), to_string(outcome)), meaning, 22);
    }
    return text +
           "\nTo try it with no hardware:\n  epdflash --panel gdey0213b74 --fixture sim status\n"
           "\nThe manual is in share/doc/epdflash, and example jobs and waveforms in share/epdflash, under "
           "the\n"
           "install prefix. With a new jig, begin with first-unit.md.\n";
}

std::string help_for(const Command& command) {
    std::string text = fmt::format("{}.\n\nUsage: epdflash {}\n", command.info().summary, synopsis(command));
    if (!command.specs().empty()) {
        text += "\n" + entries(command.specs());
    }
    text += command.info().examples.size() == 1 ? "\nExample:\n" : "\nExamples:\n";
    for (const std::string_view example : command.info().examples) {
        text += fmt::format("  epdflash {}\n", example);
    }
    return text + "\nFor --panel, --fixture, --json and the other global options, see epdflash --help.\n";
}

std::string help_hint(const Command* command) {
    return command == nullptr ? "see epdflash --help"
                              : fmt::format("see epdflash {} --help", command->info().name);
}

}  // namespace epd::cli
