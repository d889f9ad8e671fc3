#pragma once

#include <functional>

#include "core/station/unit_run.hpp"

// A socket between units, while the operator changes the module.

namespace epd {

/// Probes until a module answers, or with `present` false until none does, or until `cancelled` returns
/// true. The socket is left unpowered.
void await_module(const Workplace& place, bool present, const std::function<bool()>& cancelled);

}  // namespace epd
