#pragma once

#include <filesystem>
#include <memory>
#include <mutex>
#include <type_traits>

#include "core/records/ledger/sqlite.hpp"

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
        return action(static_cast<Database&>(*database_));
    }

    /// One transaction, which is on the disk when this returns.
    template <typename Action>
    auto write(Action&& action) {
        return read([&](Database& database) {
            Transaction transaction(database, "BEGIN IMMEDIATE");
            if constexpr (std::is_void_v<decltype(action(database))>) {
                action(database);
                transaction.commit();
            } else {
                auto result = action(database);
                transaction.commit();
                return result;
            }
        });
    }

    /// Within `read`: the attempts that will never be finished, as a JSON array. Ask before the query that
    /// uses it, or an attempt that finishes between the two would be taken for dead.
    [[nodiscard]] std::string abandoned(Database& database) const;

private:
    void open_to_read();
    void open_to_write();
    [[nodiscard]] std::size_t checked_version();
    void migrate();
    /// Returns the mark for the sidecar.
    [[nodiscard]] std::int64_t notice_copying();

    std::filesystem::path path_;
    std::mutex mutex_;
    std::unique_ptr<Sqlite> database_;
};

}  // namespace epd
