#pragma once

#include <cstdint>
#include <string_view>

namespace epd::trace {

/// For people: "soft reset". Empty for a command that no chip table has.
[[nodiscard]] std::string_view command_name(std::uint8_t command);

}  // namespace epd::trace
