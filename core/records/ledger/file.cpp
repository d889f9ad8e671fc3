#include "core/records/ledger/file.hpp"

#include <fstream>

#include <fmt/core.h>

#include "core/records/ledger/schema.hpp"
#include "core/records/ledger/serials.hpp"
#include "core/system/filesystem.hpp"
#include "core/text/timestamps.hpp"

namespace epd {
namespace {

namespace fs = std::filesystem;

constexpr std::uintmax_t smallest_database = 512;

Error not_a_ledger(const fs::path& path) {
    return ledger_error(path, "this is not an epdflash ledger, and was left as it is",
                        "name another file with --ledger");
}

/// Absolute and without links, so that every process finds the same lock file.
fs::path resolved(const fs::path& path) {
    constexpr int most_links = 40;
    fs::path real = fs::weakly_canonical(fs::absolute(path));
    for (int links = 0; links < most_links && fs::is_symlink(real); ++links) {
        real = fs::weakly_canonical(real.parent_path() / fs::read_symlink(real));
    }
    return real;
}

/// SQLite would take a device, or a file of one byte, for an empty database.
void check_kind(const fs::path& path) {
    if (!fs::exists(path)) {
        return;
    }
    if (!fs::is_regular_file(path)) {
        throw not_a_ledger(path);
    }
    if (const auto size = fs::file_size(path); size > 0 && size < smallest_database) {
        throw not_a_ledger(path);
    }
}

/// SQLite goes on writing its log where it left off, which leaves zeros for the header. The database itself
/// is not opened for this, since closing it would drop SQLite's locks.
bool was_emptied(const fs::path& part, bool is_database) {
    if (std::error_code unreadable; is_database) {
        return fs::file_size(part, unreadable) < smallest_database;
    }
    return part.string().ends_with("-wal") && std::ifstream(part, std::ios::binary).get() == 0;
}

}  // namespace

LedgerFile::LedgerFile(const fs::path& path, Access access) {
    try {
        path_ = resolved(path);
        check_kind(path_);
        access == Access::write ? open_to_write() : open_to_read();
    } catch (const std::system_error& error) {
        throw ledger_error(path, error.code().message(),
                           "check the path and its permissions, or name another file with --ledger");
    }
}

void LedgerFile::open_to_read() {
    if (fs::exists(path_)) {
        if (is_own(path_) && may_write(path_) && may_write(path_.parent_path())) {
            database_ = std::make_unique<Sqlite>(path_, Sqlite::Mode::existing);
        } else {
            open_as_guest();
        }
    }
    // An older file is left as it is, for the older program that may still be writing it.
    if (const std::size_t version = database_ ? checked_version() : 0; version < ledger_migrations.size()) {
        auto copy = std::make_unique<Sqlite>(path_, Sqlite::Mode::scratch);
        if (version > 0) {
            copy->copy_from(*database_);
        }
        database_ = std::move(copy);
        migrate();
    }
    database_->script("PRAGMA query_only = ON");
}

/// Even to read, SQLite makes a log and an index if there are none. A guest's would stop the station, which
/// could neither write nor delete them.
void LedgerFile::open_as_guest() {
    // Every reader shares a lock on this byte. While one does, nobody deletes the log.
    constexpr std::int64_t readers_byte = 0x40000002;
    const LockFile& lock = guest_lock_.emplace(path_, false);
    wait_for_ledger(path_, [&] { return lock.try_hold(readers_byte, LockFile::Sharing::shared); });
    const auto written = fs::last_write_time(path_);
    std::error_code missing;
    if (fs::file_size(path_.string() + "-wal", missing) == 0 || missing) {
        archived_ = written;
    }
    database_ = std::make_unique<Sqlite>(path_, archived_ ? Sqlite::Mode::archive : Sqlite::Mode::guest);
}

void LedgerFile::check_unchanged() const {
    if (std::error_code gone; archived_ && fs::last_write_time(path_, gone) != *archived_) {
        throw ledger_error(path_, "it was changed while it was being read", "run the command again");
    }
}

void LedgerFile::open_to_write() {
    fs::create_directories(path_.parent_path());
    database_ = std::make_unique<Sqlite>(path_, Sqlite::Mode::create);
    static_cast<void>(checked_version());  // before anything is written
    lock_file_.emplace(path_, true);
    database_->use_write_ahead_log();
    database_->script("PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON");
    const std::int64_t last_id = write([&](Database& database) {
        migrate();
        // Also the proof that the ledger can be written.
        database.run("UPDATE ledger SET opened = $1", {to_iso8601(std::chrono::system_clock::now())});
        return notice_copying();
    });
    lock_file_->set_mark(last_id);
    for (const char* suffix : {"", "-wal", "-shm", "-live"}) {
        const fs::path part = path_.string() + suffix;
        parts_.emplace_back(part, identity_of(part));
    }
}

void LedgerFile::require_in_place() const {
    for (const auto& [part, identity] : parts_) {
        if (identity_of(part) != identity || was_emptied(part, part == path_)) {
            throw ledger_error(
                path_,
                fmt::format("{} was deleted, emptied, moved or replaced while it was in use, so nothing more "
                            "can be recorded",
                            part.filename().string()),
                "find what removed it, restore the ledger from a backup, and run the unit again");
        }
    }
}

std::size_t LedgerFile::checked_version() {
    std::int64_t version = 0;
    database_->each(
        "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_master) "
        "FROM pragma_application_id, pragma_user_version",
        {}, [&](Row& row) {
            const std::int64_t application = row.integer();
            version = row.integer();
            const bool unused = application == 0 && version == 0 && row.integer() == 0;
            if (!unused && (application != ledger_application_id || version < 1)) {
                throw not_a_ledger(path_);
            }
        });
    if (version > std::ssize(ledger_migrations)) {
        throw ledger_error(path_,
                           fmt::format("its schema is version {}, newer than this program's {}", version,
                                       ledger_migrations.size()),
                           "upgrade epdflash");
    }
    return static_cast<std::size_t>(version);
}

void LedgerFile::migrate() {
    for (std::size_t version = checked_version(); version < ledger_migrations.size(); ++version) {
        database_->script(ledger_migrations.at(version));
        database_->script(fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}",
                                      ledger_application_id, version + 1));
    }
}

/// A copy or a restored backup cannot know how much of its leases the original went on to use.
std::int64_t LedgerFile::notice_copying() {
    const std::string place = place_of(path_);
    const std::int64_t last_id = database_->integer("SELECT max(id) FROM user_ids").value_or(0);
    if (database_->text("SELECT place FROM ledger") != place || last_id < lock_file_.value().mark()) {
        give_up_leases(*database_);
    }
    database_->run("UPDATE ledger SET copied = $1, place = $2, live_place = $3",
                   {is_copy(*database_), place, place_of(path_.string() + "-live")});
    return last_id;
}

bool LedgerFile::is_copy(Database& database) const {
    return database.integer("SELECT copied OR place NOT IN ('', $1) AND live_place <> $2 FROM ledger",
                            {place_of(path_), place_of(path_.string() + "-live")}) == 1;
}

std::string LedgerFile::abandoned(Database& database) const {
    const LedgerLockFile lock_file(path_, false);
    std::string list;
    database.each("SELECT id FROM attempts WHERE finished IS NULL", {}, [&](Row& row) {
        if (const std::int64_t id = row.integer(); !lock_file.is_held(id)) {
            list += fmt::format("{}{}", list.empty() ? "" : ",", id);
        }
    });
    return "[" + list + "]";
}

}  // namespace epd
