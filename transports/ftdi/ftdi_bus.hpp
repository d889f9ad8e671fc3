#pragma once

#include <memory>

#include "core/bus.hpp"
#include "core/profile/fixture.hpp"

namespace epd::ftdi {

/// Opens the socket's FT232H, FT2232H, FT4232H or FT2232D in MPSSE mode.
[[nodiscard]] std::unique_ptr<Bus> open_bus(const Fixture& fixture, const Socket& socket,
                                            const BusSettings& settings);

}  // namespace epd::ftdi
