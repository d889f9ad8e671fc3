#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "cli/command.hpp"
#include "cli/manual/manual.hpp"

namespace epd::cli {
namespace {

/// The words that an option's value can be, with spaces between them.
std::string choices_of(const OptionSpec& option) {
    if (option.completions != nullptr) {
        return fmt::format("{}", fmt::join(option.completions(), " "));
    }
    std::string words(option.value.find('|') == std::string_view::npos ? "" : option.value);
    std::ranges::replace(words, '|', ' ');
    return words;
}

bool takes_file(const OptionSpec& option) {
    return option.file != FileUse::none;
}

/// The commands by the words before their last: "" for most, "ws" for "ws show". A group has no Command.
std::map<std::string, std::map<std::string, const Command*>> command_tree(const Commands& commands) {
    std::map<std::string, std::map<std::string, const Command*>> tree;
    for (const auto& command : commands) {
        const std::string name(command->info().name);
        const std::size_t space = name.find(' ');
        if (space == std::string::npos) {
            tree[""][name] = command.get();
        } else {
            tree[""][name.substr(0, space)] = nullptr;
            tree[name.substr(0, space)][name.substr(space + 1)] = command.get();
        }
    }
    return tree;
}

/// Cases on "COMMAND:PREVIOUS WORD" for the options that take a value.
std::string bash_value_cases(std::string_view command_pattern, std::span<const OptionSpec> options) {
    std::string cases;
    for (const OptionSpec& option : options) {
        if (!option.is_flag() && !option.is_argument()) {
            cases += fmt::format("    {}:--{}) words='{}' files={} ;;\n", command_pattern, option.name,
                                 choices_of(option), takes_file(option) ? "yes" : "");
        }
    }
    return cases;
}

std::string bash_words(std::span<const OptionSpec> options) {
    std::string words;
    for (const OptionSpec& option : options) {
        words += option.is_argument() ? choices_of(option) + " " : fmt::format("--{} ", option.name);
    }
    return words;
}

/// Safe inside single quotes and square brackets.
std::string zsh_text(std::string_view text) {
    std::string quoted;
    for (const char letter : text) {
        quoted += letter == '\''                                                   ? "'\\''"
                  : std::string_view("[]:").find(letter) != std::string_view::npos ? std::string{'\\', letter}
                                                                                   : std::string(1, letter);
    }
    return quoted;
}

std::string zsh_specs(std::span<const OptionSpec> options) {
    std::string specs;
    for (const OptionSpec& option : options) {
        const std::string choices = choices_of(option);
        std::string action = takes_file(option) ? "_files"
                             : choices.empty()  ? " "
                                                : fmt::format("({})", choices);
        if (takes_file(option) && !choices.empty()) {
            action = fmt::format("{{compadd {}; _files}}", choices);
        }
        const std::string value =
            option.is_flag() ? "" : fmt::format(":{}:{}", zsh_text(option.value), action);
        specs += fmt::format(
            " \\\n        '{}{}{}'", option.takes_many() ? "*" : "",
            option.is_argument() ? "" : fmt::format("--{}[{}]", option.name, zsh_text(option.help)), value);
    }
    return specs;
}

}  // namespace

std::string bash_completion() {
    std::vector<std::string> names;
    std::string values = bash_value_cases("*", GlobalOptions().specs());
    std::string others;
    const Commands commands = all_commands();
    for (const auto& [group, members] : command_tree(commands)) {
        std::string words;
        for (const auto& [word, command] : members) {
            names.push_back(fmt::format("'{}:{}'", group, word));
            words += word + " ";
            if (command != nullptr) {
                const bool files = std::ranges::any_of(command->specs(), [](const OptionSpec& option) {
                    return option.is_argument() && takes_file(option);
                });
                values += bash_value_cases(fmt::format("'{}'", command->info().name), command->specs());
                others += fmt::format("    '{}':*) words=\"{}$global\" files={} ;;\n", command->info().name,
                                      bash_words(command->specs()), files ? "yes" : "");
            }
        }
        others += fmt::format("    '{}':*) words=\"{}$global\" ;;\n", group, words);
    }
    return fmt::format(R"sh(# Written by 'epdflash generate bash'.
_epdflash() {{
    local current=${{COMP_WORDS[COMP_CWORD]}} command='' word words='' files='' global='{}--help'
    for word in "${{COMP_WORDS[@]:1:COMP_CWORD-1}}"; do
        case $command:$word in {}) command=${{command:+$command }}$word ;; esac
    done
    case $command:${{COMP_WORDS[COMP_CWORD - 1]}} in
{}{}    esac
    mapfile -t COMPREPLY < <(compgen -W "$words" ${{files:+-f}} -- "$current")
}}
complete -o filenames -F _epdflash epdflash
)sh",
                       bash_words(GlobalOptions().specs()), fmt::join(names, " | "), values, others);
}

std::string zsh_completion() {
    std::string functions;
    const Commands commands = all_commands();
    for (const auto& [group, members] : command_tree(commands)) {
        std::string list;
        std::string cases;
        for (const auto& [word, command] : members) {
            list +=
                fmt::format("\n            '{}:{}'", word,
                            command != nullptr ? zsh_text(command->info().summary) : "A group of commands");
            cases += command != nullptr
                         ? fmt::format("    {}) _arguments $global{} ;;\n", word, zsh_specs(command->specs()))
                         : fmt::format("    {0}) _epdflash_commands_{0} ;;\n", word);
        }
        functions += fmt::format(R"sh(_epdflash_commands_{}() {{
    local state line curcontext=$curcontext
    _arguments -C $global '1: :->command' '*:: :->arguments' && return
    if [[ $state == command ]]; then
        local -a names=({})
        _describe command names
        return
    fi
    case $line[1] in
{}    esac
}}

)sh",
                                 group, list, cases);
    }
    return fmt::format(
        "#compdef epdflash\n# Written by 'epdflash generate zsh'.\n\nlocal -a global=('--help[show the "
        "help]'{})\n\n{}_epdflash_commands_\n",
        zsh_specs(GlobalOptions().specs()), functions);
}

}  // namespace epd::cli
