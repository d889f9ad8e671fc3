#pragma once

#include <vector>

#include "core/records/ledger/serials.hpp"
#include "core/system/filesystem.hpp"

namespace epd {

/// The text file "LEDGER-serials", with the highest serial that each range has given out. It outlives a
/// ledger that is deleted or restored from a backup. Only a ledger's writer may change it, within its turn.
class SerialMarks {
public:
    /// A file that does not exist has no marks.
    explicit SerialMarks(Path ledger);

    /// The highest serial of `range` that may have been given out, if `ledger` has lost its record.
    [[nodiscard]] std::optional<std::int64_t> lost(Database& ledger, const SerialRange& range) const;
    void raise(const SerialRange& range, std::int64_t serial);

private:
    struct Mark {
        std::int64_t highest = 0;
        std::int64_t first = 0;
        std::int64_t last = 0;
        /// "real" or "simulated", a space, and the sequence on one line.
        std::string counter;
    };

    Path path_;
    std::vector<Mark> marks_;
};

}  // namespace epd
