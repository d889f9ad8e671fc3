#pragma once

#include <vector>

#include "core/profile/fixture.hpp"
#include "core/text/toml.hpp"

// Each takes the top table of a fixture file.

namespace epd {

[[nodiscard]] Pins read_pins(const TomlTable& file, Adapter adapter, BusKind bus);
[[nodiscard]] std::vector<Socket> read_sockets(const TomlTable& file, Adapter adapter);
[[nodiscard]] SpidevSettings read_spidev(const TomlTable& file, Adapter adapter);
/// Refuses, or warns of, the pins of a spidev fixture that are not safe for their use.
void check_board_pins(const InputFiles& files, const TomlTable& file, const Fixture& fixture);

}  // namespace epd
