#pragma once

#include <optional>

namespace epd::sweep {

/// The GLIBC_TUNABLES that `branch_off` needs: all that is allocated lies in one heap, which never moves.
inline constexpr const char* fixed_heap =
    "glibc.malloc.mmap_max=0:glibc.malloc.top_pad=0x10000000:glibc.malloc.trim_threshold=0x40000000";

/// A fork and the wait for it, in a program with one thread. Returns nothing in the child. In the parent it
/// returns the child's exit code, or 128 plus the signal that killed it.
[[nodiscard]] std::optional<int> branch_off();

}  // namespace epd::sweep
