#pragma once

#include "core/operations/operation.hpp"

namespace epd {

/// Fails a unit whose RAM has cells that read wrong in two march tests running.
[[nodiscard]] Operation ram_test(const Setup& setup);

}  // namespace epd
