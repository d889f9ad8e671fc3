#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/records/ledger/ledger.hpp"

namespace epd {

struct LineOptions {
    /// A libpq URL or list of keywords. It may hold a password, so never print or record it.
    std::string url;
    /// Noted beside each lease.
    std::string station;
    /// The most serials to a lease. Another is taken when fewer than half as many are left.
    std::int64_t block_size = 100;
    /// For connecting. A statement gets twice as long.
    std::chrono::seconds timeout{5};
    /// Accept a database that is not the one the ledger knows, giving up the leases and uploading all again.
    bool rejoin = false;
    /// Wait for a silent server only when a serial is needed, and otherwise leave the uploads for later.
    bool impatient = false;
};

struct LineStatus {
    /// Records sent since the start, and those still waiting in the ledger.
    std::int64_t uploaded = 0;
    std::int64_t pending = 0;
    /// Why the last exchange with the database failed, if it did: a station error, "line-db".
    std::optional<Error> problem;
    std::vector<std::string> warnings;
};

/// While this lives, the ledger's entries take their serials from leases and reserve each new ID on the line.
/// A thread of its own keeps the leases topped up and uploads each finished record. Thread-safe.
class LineSync {
public:
    /// Makes first contact. A database that is down is no error here: see `status`. A malformed URL is
    /// invalid input, and a database that is not this ledger's, or is too new, is a station error.
    LineSync(Ledger& ledger, const LineOptions& options);
    LineSync(const LineSync&) = delete;
    LineSync& operator=(const LineSync&) = delete;
    ~LineSync();

    /// Leases ahead of the first unit, and throws what `issue_id` would if there is no serial to be had.
    /// `request.make` is not used.
    void prepare(const IdRequest& request, bool simulated);
    [[nodiscard]] LineStatus status() const;
    /// Waits until everything is uploaded or the database fails. Call it at the end of a run.
    [[nodiscard]] LineStatus flush();

private:
    class Worker;
    std::shared_ptr<Worker> worker_;
};

}  // namespace epd
