#pragma once

#include <memory>

#include "core/profile/setup.hpp"

namespace epd::cli {

/// Throws what can be known to be wrong without touching an adapter.
void check_socket(const Setup& setup, const Socket& socket);

/// Keeps other programs off the socket's adapter while the result lasts, and moves no pin. An adapter that is
/// in use or missing is an Error. Null for one that is free, and cannot be held without being opened.
[[nodiscard]] std::shared_ptr<const void> claim_adapter(const Fixture& fixture, const Socket& socket);

/// With the transport that the fixture names.
[[nodiscard]] std::unique_ptr<Bus> open_bus(const Setup& setup, const Socket& socket,
                                            const BusSettings& settings);

}  // namespace epd::cli
