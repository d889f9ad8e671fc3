#pragma once

#include <optional>

#include "core/image/picture.hpp"
#include "core/sequences/startup.hpp"

// From a picture to the RAM of one chip or two, and the refresh.

namespace epd {

/// In the picture's pixels.
struct Area {
    int x = 0;
    int y = 0;
    int width = 0;
    int height = 0;

    [[nodiscard]] bool contains(int px, int py) const {
        return px >= x && px < x + width && py >= y && py < y + height;
    }
};

/// The squares of the chip's own pattern fill: 8, 16, 32 and so on, up to the whole chip.
struct FillSteps {
    int width = 0;
    int height = 0;
};

/// Both planes, as a full refresh reads them.
void write_picture(Link& link, const Picture& picture);

/// Both planes, for a LUT that drives a grey with each of its four rows.
void write_greys(Link& link, const Picture& picture, const GreyBits& bits);

/// For display mode 2, which drives the pixels where the planes differ: they are made to differ all over
/// `area` and nowhere else, so the result does not depend on what the RAM held.
void write_partial(Link& link, const Picture& picture, const Area& area);

/// What the black and white plane holds, as a picture.
[[nodiscard]] Picture read_picture(Link& link);

/// A checkerboard that the chip writes by itself (0x47), black at the origin.
void fill_checkerboard(Link& link, const FillSteps& steps);

/// Leaves nothing in the RAM that a stray 0x30 could burn.
void clear_ram(Link& link);

/// Drives the panel with the LUT that is loaded, and returns how long that took. `expected` is zero if the
/// waveform is not known.
Duration refresh(Link& link, DisplayMode mode, Duration expected);

/// What `refresh` takes besides its waveform: on real modules, about 95 ms for the booster to start and 140
/// ms to stop. `running` says whether it was on before the refresh.
[[nodiscard]] Duration time_booster(Link& link, bool running);

}  // namespace epd
