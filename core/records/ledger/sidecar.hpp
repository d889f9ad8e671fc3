#pragma once

#include <cstdint>

#include "core/system/lock_file.hpp"

namespace epd {

/// The small file "LEDGER-live", which knows two things that the ledger cannot know about itself.
///
/// Which attempts are running: each holds a lock on the byte of its number. The kernel drops that however the
/// process ends, so a reused PID, a reboot or a container cannot make a dead attempt look alive.
///
/// How far the ledger had got, so that an older copy written over it is noticed.
class Sidecar {
public:
    /// With `create` false, a missing file is one with no locks and no mark.
    Sidecar(Path ledger, bool create);

    /// Until this object is destroyed.
    void hold(std::int64_t attempt) const;
    /// By any other Sidecar, in this process or another.
    [[nodiscard]] bool is_held(std::int64_t attempt) const;

    [[nodiscard]] std::int64_t mark() const;
    void set_mark(std::int64_t mark) const;

private:
    Path path_;
    LockFile file_;
};

}  // namespace epd
