#pragma once

#include <string>
#include <string_view>

#include "core/base/interruption.hpp"
#include "core/profile/setup.hpp"
#include "core/sequences/operator_console.hpp"

// The questions that an operator is asked, and the bar that they watch.

namespace epd::cli {

/// A line to show before a prompt that cannot be answered yet; empty in the foreground.
[[nodiscard]] std::string background_notice();

[[nodiscard]] OperatorConsole::Consent ask_to_burn(const Interruption& interruption);

/// Switching off is waited for even after an interruption, because VCI must stay on until then.
[[nodiscard]] bool ask_to_switch_vpp(bool on, const Interruption& interruption);

/// Refuses a burn with a manual supply when there is nobody to ask.
void require_someone_for_vpp(const Setup& setup);

/// "[#####     ]  4.9 s". With no expected length, a marker that moves.
[[nodiscard]] std::string progress_bar(Duration elapsed, Duration expected);

/// Whether a wait is long enough to deserve a bar.
[[nodiscard]] bool worth_a_bar(Duration elapsed, Duration expected);

}  // namespace epd::cli
