#pragma once

#include <array>
#include <optional>

#include <transports/sim/facts.hpp>

#include "core/base/bytes.hpp"
#include "core/image/picture.hpp"

namespace epd::sim {

// What a LUT does to the glass.

/// Of its longest row.
[[nodiscard]] std::int64_t frames_in(const Facts& facts, ByteView lut, bool mode_2);

/// What a pixel becomes, by its bit in plane 0x24 plus twice its bit in 0x26, if the LUT leaves four shades.
/// The ink is a guess: twelve frames of VSH1 take it from white to black, and VSL takes it back as fast.
[[nodiscard]] std::optional<std::array<Ink, 4>> greys_of(const Facts& facts, ByteView lut, bool mode_2);

}  // namespace epd::sim
