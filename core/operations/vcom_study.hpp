#pragma once

#include "core/operations/operation.hpp"
#include "core/operations/sensing.hpp"

namespace epd {

/// Senses `repeats` times at each of several durations up to the one in `options`, and finds the shortest
/// that would do. The limits judge the longest alone.
[[nodiscard]] Operation vcom_study(const Setup& setup, const SenseOptions& options, int repeats);

}  // namespace epd
