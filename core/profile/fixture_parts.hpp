#pragma once

#include <vector>

#include "core/profile/fixture.hpp"
#include "core/text/toml.hpp"

// Each takes the top table of a fixture file.

namespace epd {

[[nodiscard]] Pins read_pins(const TomlTable& file, Adapter adapter, BusKind bus);
[[nodiscard]] std::vector<Socket> read_sockets(const TomlTable& file, Adapter adapter);

}  // namespace epd
