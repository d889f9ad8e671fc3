#include "core/base/error.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "core/base/passwords.hpp"

namespace epd {
namespace {

struct OutcomeRow {
    Outcome outcome;
    std::string_view name;
    int exit_code;
};

// Worst first.
constexpr std::array<OutcomeRow, 9> outcomes{{
    {Outcome::unverified, "unverified", 7},
    {Outcome::station_error, "station-error", 3},
    {Outcome::aborted, "aborted", 130},
    {Outcome::no_response, "no-response", 4},
    {Outcome::fail, "fail", 1},
    {Outcome::refused, "refused", 5},
    {Outcome::unsupported, "unsupported", 6},
    {Outcome::invalid, "invalid", 2},
    {Outcome::pass, "pass", 0},
}};

const OutcomeRow* row_of(Outcome outcome) {
    return &*std::ranges::find(outcomes, outcome, &OutcomeRow::outcome);
}

}  // namespace

std::string_view to_string(Outcome outcome) {
    return row_of(outcome)->name;
}

std::optional<Outcome> outcome_named(std::string_view name) {
    const auto* row = std::ranges::find(outcomes, name, &OutcomeRow::name);
    return row == outcomes.end() ? std::nullopt : std::optional{row->outcome};
}

int exit_code(Outcome outcome) {
    return row_of(outcome)->exit_code;
}

Outcome worse(Outcome a, Outcome b) {
    return row_of(a) < row_of(b) ? a : b;
}

Error::Error(Outcome outcome, NamedCause cause, const std::string& message, std::string hint)
    : std::runtime_error(mask_passwords(message)),
      outcome_(outcome),
      cause_(std::move(cause)),
      hint_(std::move(hint)) {
    hint_ = mask_passwords(hint_);
}

Error Error::during(std::string_view step) const {
    Error copy = *this;
    if (copy.step_.empty()) {
        copy.step_ = step;
    }
    return copy;
}

Error Error::at(std::string_view place) const {
    return Error(outcome_, cause_, std::string(place).append(": ").append(what()), hint_).during(step_);
}

Error invalid(const std::string& message, std::string hint) {
    return {Outcome::invalid, Cause::bad_input, message, std::move(hint)};
}

Error unsupported(const std::string& message, std::string hint) {
    return {Outcome::unsupported, Cause::unsupported, message, std::move(hint)};
}

Error to_error(const std::exception& exception) {
    if (const auto* error = dynamic_cast<const Error*>(&exception)) {
        return *error;
    }
    return {Outcome::station_error, Cause::internal, std::string("unexpected failure: ") + exception.what(),
            "check the station's memory and disk, and report it as a bug if they are fine"};
}

}  // namespace epd
