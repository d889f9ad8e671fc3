#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/sequences/link.hpp"

namespace epd {

// Telling the pixel controllers apart, which their ID cannot: that is 01 on all of them. The probes overwrite
// parts of the RAM and the LUT, and follow a reset.

/// How the width of the RAM differs from that of the profile's chip; empty if it does not.
[[nodiscard]] Later<std::string> ask_row_mismatch(Link& link);

/// How many of the bytes written to 0x32 come back from 0x33, counting to a few more than a set has. 0 if
/// 0x33 does not answer, which only the datasheets of SSD1607 and SSD1608 promise.
[[nodiscard]] std::size_t measure_lut_size(Link& link);

struct Identity {
    /// How the chip differs from the profile's; empty if it does not.
    std::string mismatch;
    /// What 0x33 shows: the bytes of a LUT, of a whole set, or none.
    std::size_t lut_shown = 0;
};

/// Tells whether the chip is the profile's. It sends nothing that the profile's chip does not take.
[[nodiscard]] Identity probe_identity(Link& link);

/// The chips that the module's could be, whatever the profile's is, the likeliest first. Over SPI it sends
/// only what every readable chip takes alike. Silence is a no-response Error, and noise a station Error.
[[nodiscard]] std::vector<const Chip*> find_candidates(Link& link);

[[nodiscard]] Error wrong_chip(const Link& link, const std::string& mismatch);

/// For when the RAM does not work as the profile's should, which is how one of another size or with other
/// addresses looks. Resets the chip, and gives the refusal if that is the cause.
[[nodiscard]] std::optional<Error> blame_other_chip(Link& link);

}  // namespace epd
