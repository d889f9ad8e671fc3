#pragma once

#include <memory>

#include "core/bus.hpp"
#include "core/profile/fixture.hpp"

namespace epd::spidev {

/// A Linux board's own SPI controller and GPIO pins. Nothing is queued: each call has reached the pins when
/// it returns.
[[nodiscard]] std::unique_ptr<Bus> open_bus(const Fixture& fixture, const BusSettings& settings);

}  // namespace epd::spidev
