#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "core/waveform/image.hpp"
#include "core/waveform/load.hpp"
#include "core/waveform/lut.hpp"

// A set or an image in volts, frames and seconds.

namespace epd {

/// What the meaning of a set depends on beside its bytes.
struct Scan {
    /// 0 for all of the chip's.
    int gates = 0;
    /// The profile's, for the timing registers that a set does not carry.
    DriveRegisters drive;
    /// For `lut_seconds`, whose LUT is set 0 and has no modes of its own.
    std::optional<SetBits> mode_2_sets;
};

/// How long the LUT runs. Powering up and down comes on top.
struct RefreshTime {
    double seconds = 0;
    /// Over all frames, since groups may differ.
    double frame_rate_hz = 0;
    /// The datasheet does not give the rate.
    bool estimated = false;
};

struct SetAnalysis {
    std::size_t index = 0;
    /// None for a lone set, and for a chip's default set.
    std::optional<TemperatureRange> range;
    /// As stated, or else as `lut` was read.
    std::optional<DisplayMode> mode;
    Bytes bytes;
    Lut lut;
    std::vector<DriveSetting> settings;
    /// None without frames, or where a rate is unknown.
    std::optional<RefreshTime> refresh;
};

struct Analysis {
    const Chip* chip = nullptr;
    /// Those in use.
    std::vector<SetAnalysis> sets;
    /// Of a full refresh. Empty for a lone set.
    std::vector<CoverageSpan> coverage;
    /// Empty unless there are sets of both display modes.
    std::vector<CoverageSpan> mode_2_coverage;
};

[[nodiscard]] Analysis analyse(const Chip& chip, const Waveform& waveform, const Scan& scan = {});

/// How long a LUT runs with the timing registers of `scan`. A group whose rate is not known counts at 50 Hz.
[[nodiscard]] double lut_seconds(const Chip& chip, ByteView lut, const Scan& scan);

/// `lint_set` or `lint_image`, as fits.
[[nodiscard]] std::vector<std::string> lint(const Chip& chip, const Waveform& waveform);

/// "2.61 s at 50.1 Hz", "about 2.60 s at 50 Hz" or "unknown".
[[nodiscard]] std::string to_string(const std::optional<RefreshTime>& refresh);

/// The stated modes, ranges, drive values and frame counts that differ, then the bytes.
[[nodiscard]] std::vector<std::string> compare(const Chip& chip, const Waveform& found,
                                               const Waveform& expected);

}  // namespace epd
