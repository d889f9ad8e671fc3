#pragma once

#include <optional>
#include <set>
#include <variant>

#include "core/operations/operation.hpp"
#include "core/sequences/display.hpp"

namespace epd {

struct InitOptions {
    /// Never send the profile's or the LUT's VCOM. A burned VCOM always wins where the link can read it.
    bool keep_vcom = false;
};

/// Resets the chip and sends the panel's initial code.
[[nodiscard]] Operation init(const Setup& setup, const InitOptions& options);

struct DrawOptions {
    std::variant<FillSteps, Picture> content;
    std::optional<Waveform> lut;
    std::optional<Temperature> temperature;
    bool partial = false;
    /// With `partial`: the part of the picture to update. Nothing for all of it.
    std::optional<Area> window;
    bool keep_vcom = false;
    /// In place of any other, for this refresh.
    std::optional<Millivolts> vcom;
    /// Set for a picture in four greys.
    std::optional<GreyBits> greys;
};

[[nodiscard]] Operation draw(const Setup& setup, DrawOptions options);

struct SegmentOptions {
    /// Those that are on.
    std::set<int> segments;
    SegmentSettings settings;
};

[[nodiscard]] Operation draw_segments(const Setup& setup, const SegmentOptions& options);

}  // namespace epd
