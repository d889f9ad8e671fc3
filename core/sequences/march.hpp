#pragma once

#include <compare>
#include <map>

#include "core/sequences/ram.hpp"

namespace epd {

/// Eight pixels of a RAM plane.
struct RamByte {
    Plane plane;
    int row;
    int column;

    auto operator<=>(const RamByte&) const = default;
};

/// The bits of each byte that ever read wrong.
using RamFaults = std::map<RamByte, std::uint8_t>;

/// March C- over the planes of the addressed chip as one memory, a row at a time, and then patterns that
/// differ along a row. It finds cells that are stuck or follow another, and addresses that reach the wrong
/// cell.
[[nodiscard]] RamFaults march(Link& link);

}  // namespace epd
