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

namespace epd::cli {
namespace {

std::string spelling(const OptionSpec& option) {
    return fmt::format("{}{}", option.is_argument() ? "" : "--", option.name);
}

void declare(CLI::App& app, const OptionSpec& option) {
    if (option.is_flag()) {
        // "--yes=false" must not read as consent.
        app.add_flag(spelling(option))->disable_flag_override();
    } else if (option.kind == OptionKind::argument_list) {
        app.add_option(spelling(option))->expected(1, -1)->allow_extra_args();
    } else if (option.takes_many()) {
        app.add_option(spelling(option))->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
    } else {
        app.add_option(spelling(option));
    }
}

/// Gives each option of `set` what the command line has for it, or else what its environment variable has.
void collect(const CLI::App& app, const Command& command, const std::vector<std::string>& words,
             OptionSet& set) {
    for (Option* option : set.options()) {
        const OptionSpec& spec = option->spec();
        const std::vector<std::string>& values = app.get_option(spelling(spec))->results();
        for (const std::string& value : values) {
            check_typed_value(command, spec, value, words);
        }
        const char* inherited = spec.variable != nullptr ? std::getenv(spec.variable) : nullptr;
        if (!values.empty()) {
            option->give(
                {.words = values, .place = spec.is_argument() ? std::string(spec.value) : spelling(spec)});
        } else if (inherited != nullptr && *inherited != '\0') {
            option->give({.words = {inherited}, .place = spec.variable, .is_from_environment = true});
        } else if (spec.is_required()) {
            throw invalid(fmt::format("{} is missing", spec.value), fmt::format("give {}", spec.help));
        }
    }
}

Error unexpected(const std::string& word, const Command* command) {
    std::vector<std::string> known;
    if (word.starts_with("-")) {
        const std::vector<OptionSpec> global = GlobalOptions().specs();
        for (const auto& options : {command != nullptr ? command->specs() : global, global}) {
            for (const OptionSpec& option : options) {
                if (!option.is_argument()) {
                    known.push_back(spelling(option));
                }
            }
        }
    } else if (command == nullptr) {
        for (const auto& candidate : all_commands()) {
            known.emplace_back(candidate->info().name);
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
    for (const auto& command : all_commands()) {
        if (command->info().name.starts_with(group)) {
            names += fmt::format("{}{}", names.empty() ? "" : ", ", command->info().name);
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
    Parser(const std::vector<std::string>& words, GlobalOptions& globals) : globals_(globals) {
        app_.set_help_flag();
        app_.fallthrough()->allow_extras()->require_subcommand(0, 1);
        app_.add_flag("-h,--help");
        app_.add_flag("-V,--version");
        for (const OptionSpec& option : globals_.specs()) {
            declare(app_, option);
        }
        for (const auto& command : commands_) {
            CLI::App& subcommand = add(command->info().name);
            // Declaring every command's options would take a good part of a short run.
            if (std::ranges::count(words, subcommand.get_name()) == 0) {
                continue;
            }
            for (const OptionSpec& option : command->specs()) {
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
        const auto chosen = std::ranges::find_if(commands_, [&](const auto& candidate) {
            return subcommands_.at(candidate->info().name)->parsed();
        });
        Command* command = chosen == commands_.end() ? nullptr : chosen->get();
        reply.command = command != nullptr ? command->info().name : "";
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
        collect(app_, *command, words, globals_);
        collect(*subcommands_.at(command->info().name), *command, words, *command);
        return {.command = std::move(*chosen)};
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

    GlobalOptions& globals_;
    Commands commands_ = all_commands();
    CLI::App app_;
    std::map<std::string_view, CLI::App*> subcommands_;
};

}  // namespace

Invocation parse_command_line(const std::vector<std::string>& words, GlobalOptions& globals, Reply& reply) {
    std::vector<std::string> line = words;
    if (!line.empty() && line.front() == "help") {
        line.front() = "--help";
    }
    return Parser(line, globals).parse(line, reply);
}

}  // namespace epd::cli
