#pragma once

#include <memory>

#include "core/bus.hpp"
#include "transports/sim/socket.hpp"

namespace epd::sim {

/// A Bus with a simulated module on it and a virtual clock. What the datasheet forbids is a station Error.
[[nodiscard]] std::unique_ptr<Bus> open_bus(const ModuleSpec& spec, const BusSettings& settings);

/// The same, but every byte goes through the module's pins even where that makes no difference. Slower.
[[nodiscard]] std::unique_ptr<Bus> open_pin_bus(const ModuleSpec& spec, const BusSettings& settings);

/// Keeps others off the module in a state folder while the result lasts. Null with no folder.
[[nodiscard]] std::shared_ptr<const void> claim(const std::filesystem::path& state);

/// The chip whose state is in the folder; empty if there is none.
[[nodiscard]] std::string chip_kept_in(const std::filesystem::path& state);

/// Throws what `open_bus` would for an unknown chip or fault, without opening anything.
void check_spec(const ModuleSpec& spec);

}  // namespace epd::sim
