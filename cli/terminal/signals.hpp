#pragma once

#include "core/base/interruption.hpp"

namespace epd::cli {

/// From here on, the signals that would end or suspend the process only request the interruption that is
/// returned, so that none can leave VPP on.
[[nodiscard]] const Interruption& catch_signals();

}  // namespace epd::cli
