#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "cli/arguments.hpp"
#include "cli/reply.hpp"

namespace epd {
struct Operation;
class Setup;
}  // namespace epd

namespace epd::cli {

struct Option {
    enum class Kind { named, repeated, argument, optional_argument, argument_list };

    /// The long option without its dashes, or the argument's key in a job step.
    std::string_view name;
    /// What help calls the value: "FILE", or the choices as "a|b". Empty for a flag.
    std::string_view value;
    std::string_view help;
    Kind kind = Kind::named;

    [[nodiscard]] bool is_flag() const { return value.empty(); }
    [[nodiscard]] bool is_argument() const { return kind != Kind::named && kind != Kind::repeated; }
    [[nodiscard]] bool takes_many() const { return kind == Kind::repeated || kind == Kind::argument_list; }
};

/// What an operation is made from.
struct Request {
    const Arguments& arguments;
    const Setup& setup;
    InputFiles& files;
    /// Whether a job gives each unit a user ID of its own.
    bool id_from_job = false;
};

/// A subcommand. Parsing, help, job steps, the man page and the completions all come from this.
struct Command {
    /// "status", or "ws show" for one of a group.
    std::string_view name;
    std::string_view summary;
    /// Each without the program's name.
    std::vector<std::string_view> examples;
    /// Beside the global ones, which are in the same Arguments.
    std::vector<Option> options;

    /// A command that works on one module makes an Operation, and can also be a job step.
    Operation (*operation)(const Request&) = nullptr;
    /// Any other runs by itself, and fails by throwing an Error.
    void (*run)(const Arguments&, Reply&) = nullptr;
    /// For a command that has both: the option with which it needs no module, and `run` takes over.
    std::string_view runs_with;
    /// With no panel, it works on the chip that it finds.
    bool finds_chip = false;
};

/// In the order that help lists them.
[[nodiscard]] std::span<const Command> all_commands();
[[nodiscard]] std::span<const Option> global_options();

/// "0.1.0 (commit 1a2b3c4)".
[[nodiscard]] std::string_view version();
/// As ISO 8601, in UTC.
[[nodiscard]] std::string_view release_date();

}  // namespace epd::cli
