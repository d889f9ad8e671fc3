#pragma once

#include <memory>

#include "core/bus.hpp"
#include "core/profile/fixture.hpp"

namespace epd::ch341 {

/// Opens the socket's CH341A.
[[nodiscard]] std::unique_ptr<Bus> open_bus(const Fixture& fixture, const Socket& socket,
                                            const BusSettings& settings);

}  // namespace epd::ch341
