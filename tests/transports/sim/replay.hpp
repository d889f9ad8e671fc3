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
    std::string_view folder = "traces";
    /// For a picture in four greys, its waveform in more/waveforms.
    std::string_view greys;
    /// Rows by which it moves the picture up, with what leaves the top coming in at the bottom.
    int roll = 0;
    /// It does not set the row counter again for its second plane.
    bool forgets_row = false;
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
    {"waveshare_epd1in54_V2", "gdeh0154d67", 0, 0, "more/traces"},
    {"waveshare_epd1in54b_V2", "gdeh0154z90", 0, 0, "more/traces"},
    {"waveshare_epd4in2_V2", "gdey042t81", 0, 0, "more/traces"},
    {"waveshare_epd5in79", "gdey0579t93", 0, 0, "more/traces"},
    {"waveshare_epd2in9", "gdeh029a1", 0, 0, "more/traces"},
    {"adafruit_ssd1675b", "gdeh0213b73", 0, 0, "more/traces"},
    // These two start at the last row of their window, where they should at the first.
    {"waveshare_epd4in26", "gdeq0426t82", 0, 0, "more/traces", "", 1},
    {"waveshare_epd4in26_gray4", "gdeq0426t82", 0, 0, "more/traces", "ssd1677_ws4in26_gray4_110.bin", 1},
    {"waveshare_epd7in5b_HD", "gdeh075z90", 0, 0, "more/traces", "", 0, true},
    {"waveshare_epd4in2_V2_gray4", "gdey042t81", 0, 0, "more/traces", "ssd1683_ws4in2v2_gray4_233.bin"},
});

/// The reference picture as it should end up on the glass, in the panel's own orientation.
[[nodiscard]] Picture expected_picture(const DriverTrace& trace);

/// Sends the trace to a strict simulated module that has a waveform in its OTP, and returns its picture.
[[nodiscard]] Picture replay(const DriverTrace& trace, const std::filesystem::path& reference_data);

/// From the datasheets, apart from the engine's tables and the simulator's.
struct OtpMap {
    std::size_t set_size = 0;
    std::size_t sets = 0;
    /// Where a set has the length of its first phase.
    std::size_t first_length = 0;
    std::size_t range_size = 3;
    bool has_default_set = false;
};

[[nodiscard]] OtpMap otp_map_of(std::string_view chip);

/// A waveform set of ten frames, which is all that the simulator needs to refresh.
[[nodiscard]] Bytes plain_set(std::string_view chip);

/// Gives the simulated module in `state` such a set for each display mode, at every temperature.
void seed_waveform(const std::filesystem::path& state, std::string_view chip);

/// The panel.png in `state`.
[[nodiscard]] Picture picture_in(const std::filesystem::path& state);

}  // namespace epd::test
