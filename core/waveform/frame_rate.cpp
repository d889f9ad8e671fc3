#include "core/waveform/frame_rate.hpp"

#include <array>
#include <vector>

#include <fmt/core.h>

#include "core/base/error.hpp"

namespace epd {
namespace {

constexpr int microseconds_a_second = 1'000'000;

/// Microseconds for each code of 0x3B; 0 where unknown.
using LineWidths = std::array<int, max_line_width + 1>;

// SSD1607 rev 0.20, table 8-1.
constexpr LineWidths printed_widths{30, 34, 38, 40, 44, 46, 52, 56, 62, 68, 78, 88, 104, 125, 156, 208};

// SSD1675A and SSD1619A print frame rates only. These widths reproduce every row of their three tables.
constexpr LineWidths fitted_widths{0, 0, 16, 19, 22, 26, 30, 36, 42, 50, 58, 68, 88, 118, 158, 0};

const LineWidths& widths_of(const Chip& chip) {
    return chip.waveform.frame_rate == FrameRate::printed_lines ? printed_widths : fitted_widths;
}

std::optional<FrameTiming> find_timing(const Chip& chip, int gates, int rate_hz) {
    for (int code = max_line_width; code >= 0 && rate_hz > 0; --code) {
        const int width = widths_of(chip).at(static_cast<std::size_t>(code));
        const int dummy_lines = width == 0 ? -1 : microseconds_a_second / rate_hz / width - gates;
        if (dummy_lines >= 0 && dummy_lines <= max_dummy_lines) {
            return FrameTiming{low_byte(dummy_lines), low_byte(code)};
        }
    }
    return std::nullopt;
}

}  // namespace

bool has_frame_timing(const Chip& chip) {
    const WaveformLayout& layout = chip.waveform;
    return layout.format != LutFormat::none &&
           (layout.frame_rate == FrameRate::printed_lines || layout.frame_rate == FrameRate::fitted_lines);
}

// SSD1680A rev 0.20, section 6.6, has the table. SSD1680 and SSD1677 have none; the same steps put code 2,
// which public drivers mostly use, at the 50 Hz that their siblings reset to.
std::optional<double> coded_rate_hz(const Chip& chip, int code) {
    constexpr double step = 25;
    const double rate = code <= 8 ? code * step : (code - 7.5) * step;
    const bool listed = chip.waveform.frame_rate == FrameRate::lut_code ? rate <= chip.waveform.fastest_hz
                                                                        : code <= max_rate_code;
    return code > 0 && listed ? std::optional{rate} : std::nullopt;
}

FrameTiming frame_timing(const Chip& chip, int gates, Hertz rate) {
    if (const auto timing = find_timing(chip, gates, static_cast<int>(rate.value))) {
        return *timing;
    }
    std::vector<int> reachable;
    for (int hz = min_frame_rate_hz; hz <= max_frame_rate_hz; ++hz) {
        if (find_timing(chip, gates, hz)) {
            reachable.push_back(hz);
        }
    }
    throw invalid(fmt::format("{} cannot scan {} gate lines at {}", chip.title, gates, to_string(rate)),
                  reachable.empty() ? "give dummy_lines and line_width instead"
                                    : fmt::format("give {} to {} Hz", reachable.front(), reachable.back()));
}

std::optional<double> frame_rate_hz(const Chip& chip, int gates, FrameTiming timing) {
    if (timing.dummy_lines > max_dummy_lines || timing.line_width > max_line_width) {
        return std::nullopt;
    }
    const int frame_us = (gates + timing.dummy_lines) * widths_of(chip).at(timing.line_width);
    return frame_us == 0 ? std::nullopt : std::optional{double{microseconds_a_second} / frame_us};
}

}  // namespace epd
