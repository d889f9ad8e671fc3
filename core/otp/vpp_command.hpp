#pragma once

#include <functional>
#include <string_view>

#include "core/profile/fixture.hpp"

namespace epd {

inline constexpr std::string_view socket_placeholder = "{socket}";

/// Runs the fixture's argument list, with no shell, and waits for it. Anything but exit code 0 within the
/// timeout is a station Error. `relay` gets what it printed, if anything.
void run_vpp_command(const VppCommands& commands, bool on, std::string_view socket_name,
                     const std::function<void(const std::string&)>& relay);

}  // namespace epd
