#pragma once

#include <chrono>
#include <filesystem>
#include <map>
#include <memory>

#include "core/base/error.hpp"
#include "core/records/database.hpp"

struct sqlite3;
struct sqlite3_stmt;

namespace epd {

/// A station error with the cause "ledger".
[[nodiscard]] Error ledger_error(const std::filesystem::path& path, std::string_view problem,
                                 std::string hint);

/// One connection to a ledger's file. It waits its turn behind other processes.
class Sqlite final : public Database {
public:
    enum class Mode {
        create,
        existing,
        archive,  ///< in a folder that cannot be written, so without locks or a write-ahead log
        memory,   ///< empty and private; the path is only for messages
    };

    Sqlite(std::filesystem::path path, Mode mode);

    void each(const std::string& sql, const Parameters& parameters, const Visitor& visit) override;
    void roll_back() noexcept override;
    /// Several statements with no parameters.
    void script(const std::string& sql);
    void use_write_ahead_log();

private:
    struct Close {
        void operator()(sqlite3* connection) const;
        void operator()(sqlite3_stmt* statement) const;
    };

    [[nodiscard]] sqlite3_stmt* prepared(const std::string& sql);
    void bind(sqlite3_stmt* statement, const Parameters& parameters);
    void check(int status) const;

    std::filesystem::path path_;
    std::unique_ptr<sqlite3, Close> connection_;
    std::map<std::string, std::unique_ptr<sqlite3_stmt, Close>> statements_;
};

}  // namespace epd
