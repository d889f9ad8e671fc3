#pragma once

#include <array>
#include <filesystem>
#include <string_view>

#include "core/base/bytes.hpp"
#include "core/image/picture.hpp"

namespace epd::test {

/// What a public driver sent to draw the reference picture: traces/NAME.txt of the reference data.
struct DriverTrace {
    std::string_view name;
    /// The shipped profile of the panel that the driver is for.
    std::string_view profile;
    /// Degrees clockwise by which the driver turns its picture.
    int rotation = 0;
    /// Pixels by which it then moves the picture right, losing what leaves the glass.
    int shift = 0;
};

inline constexpr auto driver_traces = std::to_array<DriverTrace>({
    {"waveshare_epd1in54", "gdep015oc1"},
    // This driver mirrors x as width - x, one too many.
    {"waveshare_epd2in13_V2", "gdeh0213b72", 180, 1},
    {"inky_phat_red", "inky-phat", 90},
    {"inky_what_red", "inky-what"},
    {"waveshare_epd2in13_V3", "gdey0213b74"},
    {"waveshare_epd2in13_V4", "gdey0213b74"},
    {"waveshare_epd2in13b_V4", "gdey0213z98"},
    {"waveshare_epd2in9_V2", "gdem029t94"},
    {"waveshare_epd2in7_V2", "gdey027t91"},
});

/// The reference picture as it should end up on the glass, in the panel's own orientation.
[[nodiscard]] Picture expected_picture(const DriverTrace& trace);

/// Sends the trace to a strict simulated module that has a waveform in its OTP, and returns its picture.
[[nodiscard]] Picture replay(const DriverTrace& trace, const std::filesystem::path& reference_data);

/// A waveform set of ten frames, which is all that the simulator needs to refresh.
[[nodiscard]] Bytes plain_set(std::string_view chip);

/// Gives the simulated module in `state` such a set for each display mode, at every temperature.
void seed_waveform(const std::filesystem::path& state, std::string_view chip);

/// The panel.png in `state`.
[[nodiscard]] Picture picture_in(const std::filesystem::path& state);

}  // namespace epd::test
