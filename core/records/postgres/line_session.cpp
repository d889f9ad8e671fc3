#include "core/records/postgres/line_session.hpp"

#include "core/records/ledger/serials.hpp"
#include "core/records/postgres/line_database.hpp"
#include "core/text/escapes.hpp"

namespace epd {
namespace {

struct Membership {
    std::string ledger_uid;
    /// Empty if it has joined none.
    std::string line;
    std::int64_t receipt = 0;
};

Membership membership_of(LedgerFile& file) {
    Membership membership;
    file.read([&](Database& ledger) {
        ledger.each("SELECT uid, line, line_receipt FROM ledger", {}, [&](Row& row) {
            membership = {row.text(), row.text(), row.integer()};
        });
    });
    return membership;
}

Error not_ours(const std::string& problem) {
    return {Outcome::station_error, Cause::wrong_line_db,
            "line database: " + problem + ", so it could give out serials that are already used",
            "check --line-db; if the database was replaced or restored, stop the line and run "
            "`epdflash sync --rejoin` on every station"};
}

}  // namespace

LineSession::LineSession(LedgerFile& ledger, const LineAddress& address, const LineOptions& options,
                         std::shared_ptr<PostgresWatch> watch)
    : ledger_(ledger),
      line_(address, {.connect = options.timeout, .statement = 2 * options.timeout}, std::move(watch)),
      station_(storable(options.station)) {
    const Membership membership = membership_of(ledger_);
    ledger_uid_ = membership.ledger_uid;
    if (membership.line.empty() || options.rejoin) {
        ensure_line_schema(line_);
        join(options.rejoin);
    } else {
        check_membership();
        ensure_line_schema(line_);
    }
}

/// The ledger stops counting by itself before it tells the line which serials it has used.
void LineSession::join(bool afresh) {
    const std::optional<std::string> identity = line_identity(line_);
    ledger_.write([&](Database& ledger) {
        if (afresh) {
            give_up_leases(ledger);
            ledger.run("UPDATE user_ids SET uploaded = 0");
            ledger.run("UPDATE attempts SET uploaded = 0");
        }
        ledger.run("UPDATE ledger SET line = $1, line_receipt = 0, line_cursor = 0 WHERE line IS NULL OR $2",
                   {identity, afresh});
    });
}

void LineSession::check_membership() {
    // The ledger first: another process on it may be earning receipts meanwhile.
    const Membership membership = membership_of(ledger_);
    if (line_identity(line_) != membership.line) {
        throw not_ours("it is not the one that this ledger joined, or has been emptied");
    }
    if (line_.integer("SELECT receipt FROM epdflash.receipts WHERE ledger = $1", {ledger_uid_}).value_or(0) <
        membership.receipt) {
        ledger_.write(give_up_leases);
        throw not_ours("it has lost what this ledger sent it");
    }
}

void LineSession::transact(const Step& remote) {
    exchange(
        [&](Database& line) {
            remote(line);
            return false;
        },
        {});
}

void LineSession::exchange(const std::function<bool(Database&)>& remote, const Step& local) {
    Transaction transaction(line_, "BEGIN");
    check_membership();
    if (!remote(line_)) {
        transaction.commit();
        return;
    }
    const auto receipt = line_.integer(
        "INSERT INTO receipts VALUES ($1, $2, 1, now()) ON CONFLICT (ledger) "
        "DO UPDATE SET station = coalesce(nullif($2, ''), receipts.station), receipt = receipts.receipt + 1, "
        "seen = now() RETURNING receipt",
        {ledger_uid_, station_});
    transaction.commit();
    ledger_.write([&](Database& ledger) {
        local(ledger);
        ledger.run("UPDATE ledger SET line_receipt = max(line_receipt, $1)", {receipt});
    });
}

}  // namespace epd
