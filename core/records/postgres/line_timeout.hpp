#pragma once

#include <atomic>
#include <memory>

#include "core/records/ledger/file.hpp"
#include "core/records/postgres/postgres.hpp"

namespace epd {

/// How long a run that needs nothing from the line database waits for its next word. A silence is remembered
/// in the ledger, so that only the first run of an outage has to find it out.
class LineTimeout {
public:
    LineTimeout(std::shared_ptr<LedgerFile> file, std::shared_ptr<const PostgresWatch> watch);

    [[nodiscard]] bool expects_silence() const { return expects_silence_; }
    /// `again` is for a server that has let this run down already, and has not answered since.
    [[nodiscard]] bool has_run_out(bool again = false) const;

    /// After a wait that ended because it had run out, and after one that ended well.
    void note_silence();
    void note_answer();

private:
    [[nodiscard]] bool silent_for(std::chrono::milliseconds time) const;
    void remember(bool silent);

    std::shared_ptr<LedgerFile> file_;
    std::shared_ptr<const PostgresWatch> watch_;
    std::atomic<bool> expects_silence_;
};

}  // namespace epd
