#pragma once

#include <optional>
#include <string>

#include "core/sequences/link.hpp"

// Ways to find out whether a module is there, whether the wires can be trusted, and which chip it is.
// They overwrite parts of the RAM, and expect the RAM window that a reset leaves or the full one.

namespace epd {

/// Judges a pattern that was written and read back: silence is a no-response Error, and any other
/// difference a station Error.
void expect_echo(ByteView written, ByteView read);

/// Writes patterns to each chip's RAM and reads them back. This is also where a chip whose reads stay at one
/// address is found out, so it comes before any other read of the RAM.
[[nodiscard]] Later<void> ask_link_check(Link& link);
void check_link(Link& link);
/// The same with enough bytes to show rare errors. It leaves a window of its own.
void check_link_at_length(Link& link);

/// The answer, once a link check has shown that the module was still there. One that has just left the socket
/// reads as all ones or all zeros, twice over.
template <typename Answer>
[[nodiscard]] Later<Answer> proven(Link& link, Later<Answer> asked) {
    return [checked = ask_link_check(link), asked = std::move(asked)] {
        checked();
        return asked();
    };
}

/// Starts the booster and stops it, which takes too long to miss. Says whether BUSY rose, and does not wait
/// for it to fall.
[[nodiscard]] bool pulse_booster(Link& link);

/// Makes sure that BUSY is wired, without which VPP could go off in the middle of a burn.
void check_busy_line(Link& link);

/// The bytes in a RAM row, from where a write wraps in the window that a reset leaves. Nothing if that
/// cannot be told.
[[nodiscard]] Later<std::optional<std::size_t>> ask_row_size(Link& link);

/// How that differs from the profile's chip; empty if it does not.
[[nodiscard]] Later<std::string> ask_row_mismatch(Link& link);

/// How many of the bytes written to 0x32 come back from 0x33, counting to a few more than a set has. 0 if
/// 0x33 does not answer, which only SSD1607's datasheet promises.
[[nodiscard]] std::size_t measure_lut_size(Link& link);

struct Identity {
    /// How the chip differs from the profile's; empty if it does not.
    std::string mismatch;
    /// What 0x33 shows: the bytes of a LUT, of a whole set, or none.
    std::size_t lut_shown = 0;
};

/// Tells whether the chip is the profile's, which its ID cannot: that is 01 on all of them. Follows a reset.
[[nodiscard]] Identity probe_identity(Link& link);

}  // namespace epd
