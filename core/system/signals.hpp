#pragma once

#include "core/base/interruption.hpp"

namespace epd {

/// From here on, no signal that can be caught ends or suspends the process, so that none can leave VPP on.
/// Those that would have ended it request the interruption that is returned. A signal that is ignored stays
/// so, and a real crash still ends the process. Call it before starting a thread that uses the terminal.
[[nodiscard]] const Interruption& catch_signals();

}  // namespace epd
