#pragma once

#include <functional>

#include "core/records/ledger/file.hpp"
#include "core/records/postgres/line_sync.hpp"
#include "core/records/postgres/postgres.hpp"

namespace epd {

/// One connection of a ledger to the line database that it has joined. After any error, make another.
class LineSession {
public:
    /// Joins the database if the ledger has joined none, or if the options say to rejoin.
    LineSession(LedgerFile& ledger, const LineAddress& address, const LineOptions& options,
                std::shared_ptr<PostgresWatch> watch);

    using Step = std::function<void(Database&)>;

    /// Runs `remote` as one transaction of the line database, having checked that it is still the one joined.
    /// If that returns true, `local` follows as one of the ledger. A crash between the two repeats an upload
    /// or wastes a lease, and does no other harm.
    void exchange(const std::function<bool(Database&)>& remote, const Step& local);
    /// The same, for what the ledger need not remember.
    void transact(const Step& remote);

    [[nodiscard]] LedgerFile& ledger() { return ledger_; }
    [[nodiscard]] const std::string& ledger_uid() const { return ledger_uid_; }
    [[nodiscard]] const std::string& station() const { return station_; }

private:
    void join(bool afresh);
    void check_membership();

    LedgerFile& ledger_;
    Postgres line_;
    std::string ledger_uid_;
    std::string station_;
};

}  // namespace epd
