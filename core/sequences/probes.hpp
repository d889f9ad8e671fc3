#pragma once

#include <optional>
#include <string>

#include "core/sequences/link.hpp"

// Ways to find out whether a module is there, and whether the wires can be trusted.
// They overwrite parts of the RAM, and expect the RAM window that a reset leaves or the full one.

namespace epd {

/// Judges a pattern that was written and read back: silence is a no-response Error, and any other
/// difference a station Error. `may_be_reply_wire` adds `reply_wire_hint` to the first.
void expect_echo(ByteView written, ByteView read, bool may_be_reply_wire = false);

/// What to check when a module obeys commands and never replies.
[[nodiscard]] std::string reply_wire_hint();

/// Writes patterns to each chip's RAM and reads them back. This is also where a chip whose reads stay at one
/// address is found out, so it comes before any other read of the RAM.
[[nodiscard]] Pending<void> ask_link_check(Link& link);
void check_link(Link& link);
/// The same with enough bytes to show rare errors. It leaves a window of its own.
void check_link_at_length(Link& link);

/// The answer, once a link check has shown that the module was still there. One that has just left the socket
/// reads as all ones or all zeros, twice over.
template <typename Answer>
[[nodiscard]] Pending<Answer> proven(Link& link, Pending<Answer> asked) {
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

}  // namespace epd
