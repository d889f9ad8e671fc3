#pragma once

#include <optional>

#include "core/operations/operation.hpp"

namespace epd {

struct ReadLutOptions {
    /// Nothing for what the profile's sensor says.
    std::optional<Temperature> at;
    DisplayMode mode = DisplayMode::full;
    std::optional<Path> output;
};

/// The set that the module loads; of a chip that does not show its voltages, the LUT alone.
[[nodiscard]] Operation read_lut(const Setup& setup, const ReadLutOptions& options);

}  // namespace epd
