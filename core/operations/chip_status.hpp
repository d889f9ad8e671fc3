#pragma once

#include <optional>

#include "core/operations/operation.hpp"
#include "core/sequences/analog.hpp"

// What a chip can say of itself and its supplies, and sending it to sleep.

namespace epd {

[[nodiscard]] Operation status(const Setup& setup);

[[nodiscard]] Operation check_vci(const Setup& setup, Millivolts level);
[[nodiscard]] Operation check_hv(const Setup& setup, const std::optional<CoolDown>& cool_down);

struct TemperatureOptions {
    /// In place of the profile's.
    std::optional<TemperatureSource> source;
    /// The three bytes of 0x1C, sent to the external sensor first.
    std::optional<Bytes> sensor_command;
    std::optional<Temperature> min;
    std::optional<Temperature> max;
};

[[nodiscard]] Operation temperature(const Setup& setup, const TemperatureOptions& options);

/// Leaves VCI on, so that the sleep current can be measured. With no mode, the lightest.
[[nodiscard]] Operation deep_sleep(const Setup& setup, std::optional<int> asked);

}  // namespace epd
