#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/sequences/link.hpp"

// The probes that tell the pixel controllers apart, which their ID cannot: that is 01 on all of them. Each
// follows a reset and runs once, so noise can mislead it. ChipState repeats and judges them for everyone
// else.

namespace epd {

/// How the size of the RAM differs from that of the profile's chip; empty if it does not.
[[nodiscard]] Pending<std::string> ask_ram_mismatch(Link& link);

/// How many of the bytes written to 0x32 come back from 0x33, counting to a few more than a set has. 0 if
/// 0x33 does not answer, which only the datasheets of SSD1607 and SSD1608 promise.
[[nodiscard]] std::size_t measure_lut_size(Link& link);

struct Fingerprint {
    /// How the chip differs from the profile's; empty if it does not.
    std::string mismatch;
    std::size_t lut_shown = 0;
};

/// It sends no command that the profile's chip does not take.
[[nodiscard]] Fingerprint take_fingerprint(Link& link);

struct Candidates {
    /// The likeliest first.
    std::vector<const Chip*> chips;
    /// The title of a Chip::taller that was found in their place.
    std::string_view unsupported;

    bool operator==(const Candidates&) const = default;
};

/// Whatever the profile's chip is. Over SPI it sends only what every readable chip takes alike.
[[nodiscard]] Candidates find_candidates(Link& link);

/// A check of the link that holds whichever chip is there.
void check_link_on_any_chip(Link& link);

}  // namespace epd
