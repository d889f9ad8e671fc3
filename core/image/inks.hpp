#pragma once

#include "core/image/picture.hpp"
#include "core/image/raster.hpp"

namespace epd {

/// Strong reds, oranges and yellows take the third colour, whichever the panel has. All else is black or
/// white by its brightness.
[[nodiscard]] Picture to_nearest_inks(const Raster& raster, Colours colours);

/// Floyd-Steinberg error diffusion. Pixels that are exactly an ink stay so, which keeps text and lines clean.
[[nodiscard]] Picture to_dithered_inks(const Raster& raster, Colours colours);

/// How many greys, black and white among them, a picture has that was made for a waveform of four. 0 for any
/// other: one in black and white, in colour, or with more shades.
[[nodiscard]] std::size_t count_greys(const Raster& raster);

}  // namespace epd
