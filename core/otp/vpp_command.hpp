#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "core/profile/fixture.hpp"

namespace epd {

inline constexpr std::string_view socket_placeholder = "{socket}";

/// The fixture's argument list, for one socket.
[[nodiscard]] std::vector<std::string> vpp_command_for(const VppCommands& commands, bool on,
                                                       std::string_view socket_name);

/// Throws the Error that switching on would, if its program cannot even start. Otherwise that would show
/// only when a unit has its serial and an open burn.
void check_vpp_can_go_on(const Fixture& fixture, const Socket& socket);

/// Runs that list, with no shell, and waits for it. Anything but exit code 0 within the timeout is a station
/// Error, which quotes what it printed. Otherwise `relay` gets that, as printable lines.
void run_vpp_command(const VppCommands& commands, bool on, std::string_view socket_name,
                     const std::function<void(const std::string&)>& relay);

}  // namespace epd
