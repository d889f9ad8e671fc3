#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "core/base/cause.hpp"

namespace epd {

/// How a command or a unit ended. docs/commands.md says what a line does about each.
enum class Outcome {
    pass,
    fail,
    invalid,
    station_error,
    no_response,
    refused,
    unsupported,
    unverified,
    aborted
};

/// As JSON and the ledger spell it: "station-error".
[[nodiscard]] std::string_view to_string(Outcome outcome);
[[nodiscard]] std::optional<Outcome> outcome_named(std::string_view name);
[[nodiscard]] int exit_code(Outcome outcome);

/// Of two units' outcomes, the one that a run over both ends with.
[[nodiscard]] Outcome worse(Outcome a, Outcome b);

/// The one error type. `what()` says what happened and `hint()` what to do next; both are lower-case phrases
/// with no full stop.
class Error : public std::runtime_error {
public:
    Error(Outcome outcome, NamedCause cause, const std::string& message, std::string hint);

    [[nodiscard]] Outcome outcome() const { return outcome_; }
    [[nodiscard]] Cause cause() const { return cause_.cause(); }
    /// Such as "busy-timeout". Scripts match it and reports group by it.
    [[nodiscard]] const std::string& cause_name() const { return cause_.name(); }
    /// For another Error with the same cause.
    [[nodiscard]] const NamedCause& named_cause() const { return cause_; }
    [[nodiscard]] const std::string& hint() const { return hint_; }
    /// The step of the sequence that was running, or empty.
    [[nodiscard]] const std::string& step() const { return step_; }

    /// A copy that names `step`, unless this one already names one.
    [[nodiscard]] Error during(std::string_view step) const;
    /// A copy whose message starts with `place`, such as "bank.toml:12".
    [[nodiscard]] Error at(std::string_view place) const;

private:
    Outcome outcome_;
    NamedCause cause_;
    std::string hint_;
    std::string step_;
};

/// Bad arguments or a bad file, found before the hardware is touched.
[[nodiscard]] Error invalid(const std::string& message, std::string hint);

/// Something that this chip, bus or fixture cannot do; the hint says what could.
[[nodiscard]] Error unsupported(const std::string& message, std::string hint);

/// The exception itself if it is an Error; anything else, such as exhausted memory, as a station error.
[[nodiscard]] Error to_error(const std::exception& exception);

}  // namespace epd
