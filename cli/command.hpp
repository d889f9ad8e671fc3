#pragma once

#include <memory>
#include <string_view>
#include <utility>
#include <vector>

#include "cli/global_options.hpp"
#include "cli/option.hpp"
#include "cli/reply.hpp"

namespace epd::cli {

struct CommandInfo {
    /// "status", or "ws show" for one of a group.
    std::string_view name;
    std::string_view summary;
    /// Each without the program's name.
    std::vector<std::string_view> examples;
    /// With no panel, it works on the chip that it finds.
    bool finds_chip = false;
    /// It takes --station and the like as filters, and does not record them.
    bool searches_records = false;
};

/// A subcommand, whose members are its options. Parsing, help, job steps, the man page and the completions
/// all come from this.
class Command : public OptionSet {
public:
    explicit Command(CommandInfo info) : info_(std::move(info)) {}
    virtual ~Command() = default;

    [[nodiscard]] const CommandInfo& info() const { return info_; }

    /// Fails by throwing an Error.
    virtual void run(const GlobalOptions& globals, Reply& reply) const = 0;

private:
    CommandInfo info_;
};

using Commands = std::vector<std::unique_ptr<Command>>;

/// A new one of each, with no option given, in the order that help lists them.
[[nodiscard]] Commands all_commands();

/// "0.1.0 (commit 1a2b3c4)".
[[nodiscard]] std::string_view version();
/// As ISO 8601, in UTC.
[[nodiscard]] std::string_view release_date();

}  // namespace epd::cli
