#pragma once

#include <optional>

#include "core/operations/expected_id.hpp"
#include "core/operations/operation.hpp"

// Reading the OTP, and holding it against what a good unit has.

namespace epd {

struct ReadOtpOptions {
    /// Where the waveform goes: as a bank with its modes if the name ends in .toml, and otherwise as an
    /// image.
    std::optional<Path> output;
    std::optional<ExpectedId> expected_id;
    std::optional<Regex> id_pattern;
    std::optional<Bytes> expected_version;
    std::optional<Waveform> compare;
    /// The sets may have any VCOM, and the limits are for the one in use.
    bool any_vcom = false;
    /// What a golden unit's chip gives.
    std::optional<Bytes> expected_crc;
    /// For the stored VCOM; with neither, it is not checked.
    std::optional<Millivolts> min;
    std::optional<Millivolts> max;
};

/// Writes a waveform that was read from a module. By then a failure is the station's, and no longer bad
/// input.
void write_reading(const Path& output, ByteView bytes);

[[nodiscard]] Operation read_otp(const Setup& setup, const ReadOtpOptions& options);

/// `expected` is two bytes from a golden unit: the polynomial is not public, so no host can compute them.
[[nodiscard]] Operation crc(const Setup& setup, const std::optional<Bytes>& expected);

}  // namespace epd
