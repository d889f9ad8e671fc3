#pragma once

#include <optional>
#include <string>

#include "core/attempt/question.hpp"
#include "core/operations/operation.hpp"

namespace epd {

/// A single command, or one step of a job.
struct Step {
    std::string name;
    Operation operation;
    /// Plan it and burn nothing.
    bool dry_run = false;
    /// Its burn needs no further confirmation.
    bool confirmed = false;
    /// It was given --resume, or resume = true.
    bool resumes = false;
    /// A chip that is not the profile's is a warning, for every step of its job.
    bool force_chip = false;
    /// The file that it writes.
    std::optional<Path> output;
    /// The program that it runs, or what it asks.
    std::optional<std::string> program;
    std::optional<Question> question;

    [[nodiscard]] bool can_burn() const { return operation.plan != nullptr; }
    /// It waits for a program or a person, and leaves the module alone.
    [[nodiscard]] bool waits() const { return program || question; }
};

}  // namespace epd
