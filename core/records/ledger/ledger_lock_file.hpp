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
///
/// Writers also take turns on it. See Turn.
class LedgerLockFile {
public:
    /// With `create` false, a missing file is one with no locks and no mark.
    LedgerLockFile(Path ledger, bool create);

    /// Held from before a transaction begins until its commit, and any checkpoint after that, has ended.
    /// SQLite before 3.51.3 can lose a write that commits while another connection starts a checkpoint (its
    /// "WAL-reset bug"), and its own locks allow just that.
    class Turn {
    public:
        explicit Turn(const LedgerLockFile& lock_file);
        Turn(const Turn&) = delete;
        Turn& operator=(const Turn&) = delete;
        ~Turn();

    private:
        const LedgerLockFile& lock_file_;
    };

    /// Until this object is destroyed.
    void hold(std::int64_t attempt) const;
    /// By any other LedgerLockFile, in this process or another.
    [[nodiscard]] bool is_held(std::int64_t attempt) const;

    [[nodiscard]] std::int64_t mark() const;
    void set_mark(std::int64_t mark) const;

private:
    Path path_;
    LockFile file_;
};

}  // namespace epd
