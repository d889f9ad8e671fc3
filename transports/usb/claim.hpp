#pragma once

#include <memory>

#include "core/profile/fixture.hpp"

namespace epd::usb {

/// Keeps other programs off the socket's adapter while the result lasts, and moves no pin. It fails as
/// opening the adapter would.
[[nodiscard]] std::shared_ptr<const void> claim(const Fixture& fixture, const Socket& socket);

}  // namespace epd::usb
