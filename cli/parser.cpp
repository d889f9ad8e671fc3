#include "cli/parser.hpp"

#include <algorithm>
#include <cstdlib>
#include <map>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <fmt/core.h>

#include "cli/manual/help.hpp"
#include "cli/typed_values.hpp"
#include "core/base/passwords.hpp"
#include "core/station/labels.hpp"

namespace epd::cli {
namespace {

std::string spelling(const Option& option) {
    return fmt::format("{}{}", option.is_argument() ? "" : "--", option.name);
}

void declare(CLI::App& app, const Option& option) {
    if (option.is_flag()) {
        // "--yes=false" must not read as consent.
        app.add_flag(spelling(option))->disable_flag_override();
    } else if (option.kind == Option::Kind::argument_list) {
        app.add_option(spelling(option))->expected(1, -1)->allow_extra_args();
    } else if (option.takes_many()) {
        app.add_option(spelling(option))->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
    } else {
        app.add_option(spelling(option));
    }
}

void collect(const CLI::App& app, const Command& command, const Option& option,
             const std::vector<std::string>& words, Arguments& arguments) {
    std::vector<std::string> values = app.get_option(spelling(option))->results();
    if (values.empty()) {
        if (option.kind == Option::Kind::argument || option.kind == Option::Kind::argument_list) {
            throw invalid(fmt::format("{} is missing", option.value), fmt::format("give {}", option.help));
        }
        return;
    }
    for (const std::string& value : values) {
        check_typed_value(command, option, value, words);
    }
    // A script may pass on a scan as it came.
    if (option.name == "unit") {
        values = {std::string(unframed(values.back()))};
    }
    arguments.set(option.name, values, option.is_argument() ? std::string(option.value) : spelling(option));
}

/// EPDFLASH_PANEL stands in for --panel, and so on.
void collect_environment(Arguments& arguments) {
    for (const auto& [name, variable] : option_variables) {
        const char* value = std::getenv(variable);
        if (!arguments.has(name) && value != nullptr && *value != '\0') {
            arguments.set(name, {value}, variable);
        }
    }
}

Error unexpected(const std::string& word, const Command* command) {
    std::vector<std::string> known;
    if (word.starts_with("-")) {
        for (const auto options :
             {command != nullptr ? std::span(command->options) : global_options(), global_options()}) {
            for (const Option& option : options) {
                if (!option.is_argument()) {
                    known.push_back(spelling(option));
                }
            }
        }
    } else if (command == nullptr) {
        for (const Command& candidate : all_commands()) {
            known.emplace_back(candidate.name);
        }
    }
    // Half a password would not be recognised.
    const std::string shown = mask_passwords(word);
    const std::string name = shown.substr(0, shown.find('='));
    const auto meant = likely_meant(name, std::vector<std::string_view>(known.begin(), known.end()));
    const char* what = word.starts_with("-") ? "unknown option"
                       : command == nullptr  ? "unknown command"
                                             : "unexpected argument";
    return invalid(fmt::format("{} '{}'", what, name),
                   meant ? fmt::format("did you mean '{}'?", *meant) : help_hint(command));
}

/// For a command line that names no command, or only the `group` that it is in.
Error incomplete(const std::string& group) {
    std::string names;
    for (const Command& command : all_commands()) {
        if (command.name.starts_with(group)) {
            names += fmt::format("{}{}", names.empty() ? "" : ", ", command.name);
        }
    }
    return invalid(group.empty() ? "no command was given" : fmt::format("'{}' is a group of commands", group),
                   fmt::format("give one of {}; {}", names, help_hint(nullptr)));
}

/// CLI11 says "--min: 1 required  missing" and "--min: At Most 1 required but received 2".
std::string in_plain_words(const std::string& complaint) {
    const std::string option = complaint.substr(0, complaint.find(':'));
    if (complaint.ends_with(" missing")) {
        return option + " needs a value";
    }
    return complaint.find("but received") == std::string::npos ? complaint
                                                               : option + " is given more than once";
}

/// CLI11's tree of subcommands, built from the command definitions.
class Parser {
public:
    explicit Parser(const std::vector<std::string>& words) {
        app_.set_help_flag();
        app_.fallthrough()->allow_extras()->require_subcommand(0, 1);
        app_.add_flag("-h,--help");
        app_.add_flag("-V,--version");
        for (const Option& option : global_options()) {
            declare(app_, option);
        }
        for (const Command& command : all_commands()) {
            CLI::App& subcommand = add(command.name);
            // Declaring every command's options would take a good part of a short run.
            if (std::ranges::count(words, subcommand.get_name()) == 0) {
                continue;
            }
            for (const Option& option : command.options) {
                declare(subcommand, option);
            }
        }
    }

    Invocation parse(const std::vector<std::string>& words, Reply& reply) {
        std::optional<std::string> complaint;
        try {
            app_.parse(std::vector<std::string>(words.rbegin(), words.rend()));
        } catch (const CLI::ParseError& error) {
            complaint = in_plain_words(error.what());
        }
        const Command* command = chosen();
        reply.command = command != nullptr ? command->name : "";
        if (app_.count("--version") > 0) {
            return {.text = fmt::format("epdflash {}\n", version())};
        }
        if (app_.count("--help") > 0) {
            return {.text = command != nullptr ? help_for(*command) : general_help()};
        }
        if (complaint) {
            throw invalid(*complaint, help_hint(command));
        }
        for (const std::string& word : app_.remaining(true)) {
            if (word != "--") {
                throw unexpected(word, command);
            }
        }
        if (command == nullptr) {
            throw incomplete(app_.get_subcommands().empty() ? "" : app_.get_subcommands()[0]->get_name());
        }
        return {.command = command, .arguments = arguments_of(*command, words)};
    }

private:
    CLI::App& add(std::string_view name) {
        auto [entry, is_new] = subcommands_.try_emplace(name);
        if (is_new) {
            const std::size_t space = name.rfind(' ');
            CLI::App& parent = space == std::string_view::npos ? app_ : add(name.substr(0, space));
            entry->second = parent.add_subcommand(std::string(name.substr(space + 1)));
        }
        return *entry->second;
    }

    [[nodiscard]] const Command* chosen() const {
        const auto found = std::ranges::find_if(
            all_commands(), [&](const Command& command) { return subcommands_.at(command.name)->parsed(); });
        return found == all_commands().end() ? nullptr : &*found;
    }

    [[nodiscard]] Arguments arguments_of(const Command& command,
                                         const std::vector<std::string>& words) const {
        Arguments arguments;
        for (const Option& option : global_options()) {
            collect(app_, command, option, words, arguments);
        }
        for (const Option& option : command.options) {
            collect(*subcommands_.at(command.name), command, option, words, arguments);
        }
        collect_environment(arguments);
        return arguments;
    }

    CLI::App app_;
    std::map<std::string_view, CLI::App*> subcommands_;
};

}  // namespace

Invocation parse_command_line(const std::vector<std::string>& words, Reply& reply) {
    std::vector<std::string> line = words;
    if (!line.empty() && line.front() == "help") {
        line.front() = "--help";
    }
    return Parser(line).parse(line, reply);
}

}  // namespace epd::cli
