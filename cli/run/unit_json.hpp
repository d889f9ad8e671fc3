#pragma once

#include "cli/reply.hpp"
#include "core/attempt/attempt.hpp"

namespace epd::cli {

/// As `units` and its `steps` have them.
[[nodiscard]] Json unit_json(const Attempt& attempt);
[[nodiscard]] Json step_json(const StepResult& step);

}  // namespace epd::cli
