#pragma once

#include "core/base/error.hpp"

namespace epd {

/// Whether the attempt was refused for how the unit was presented, such as its label. Such an attempt says
/// nothing about the unit, not even that its label and its ID belong together.
[[nodiscard]] bool is_refused_without_verdict(Outcome outcome, Cause cause);

/// Whether the outcome says something about the unit, and not only about the station or the operator.
[[nodiscard]] bool is_verdict(Outcome outcome, Cause cause);

}  // namespace epd
