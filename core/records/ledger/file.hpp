#pragma once

#include <filesystem>
#include <memory>
#include <mutex>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include "core/records/ledger/ledger_lock_file.hpp"
#include "core/records/ledger/sqlite.hpp"
#include "core/system/file_identity.hpp"

namespace epd {

/// An open ledger of the current schema, and the turns that threads take on it.
class LedgerFile {
public:
    /// To `read`, a file that does not exist is an empty ledger.
    enum class Access { read, write };

    LedgerFile(const std::filesystem::path& path, Access access);

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }

    template <typename Action>
    auto read(Action&& action) {
        const std::scoped_lock turn(mutex_);
        return and_then(action, [&] { check_unchanged(); });
    }

    /// One transaction, which is on the disk when this returns.
    template <typename Action>
    auto write(Action&& action) {
        return read([&](Database& database) {
            const LedgerLockFile::Turn turn(lock_file_.value());
            require_in_place();
            Transaction transaction(database, "BEGIN IMMEDIATE");
            return and_then(action, [&] {
                transaction.commit();
                require_in_place();
            });
        });
    }

    /// Within `read`: the attempts that will never be finished, as a JSON array. Ask before the query that
    /// uses it, or an attempt that finishes between the two would be taken for dead.
    [[nodiscard]] std::string abandoned(Database& database) const;

    /// Within `read`: whether it has turned up in a new place, and nobody has accepted that since.
    [[nodiscard]] bool is_copy(Database& database) const;

private:
    template <typename Action, typename Next>
    auto and_then(Action& action, Next next) {
        Database& database = *database_;
        if constexpr (std::is_void_v<decltype(action(database))>) {
            action(database);
            next();
        } else {
            auto result = action(database);
            next();
            return result;
        }
    }

    void open_to_read();
    void open_as_guest();
    void check_unchanged() const;
    void open_to_write();
    /// A file that is deleted stays open and takes every write, which nobody will ever read.
    void require_in_place() const;
    [[nodiscard]] std::size_t checked_version();
    void migrate();
    /// Returns the mark for the lock file.
    [[nodiscard]] std::int64_t notice_copying();

    std::filesystem::path path_;
    std::mutex mutex_;
    /// A writer's.
    std::optional<LedgerLockFile> lock_file_;
    /// A writer's files, as they were opened.
    std::vector<std::pair<std::filesystem::path, std::optional<FileIdentity>>> parts_;
    /// A guest's. It is closed after the database, since closing it drops SQLite's locks too.
    std::optional<LockFile> guest_lock_;
    /// When a file that is read without locks was last written.
    std::optional<std::filesystem::file_time_type> archived_;
    std::unique_ptr<Sqlite> database_;
};

}  // namespace epd
