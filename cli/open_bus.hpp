#pragma once

#include <memory>

#include "core/profile/setup.hpp"

namespace epd::cli {

/// Throws what can be known to be wrong without touching an adapter.
void check_socket(const Setup& setup, const Socket& socket);

/// With the transport that the fixture names.
[[nodiscard]] std::unique_ptr<Bus> open_bus(const Setup& setup, const Socket& socket,
                                            const BusSettings& settings);

}  // namespace epd::cli
