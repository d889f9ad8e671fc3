#include "core/records/ledger/sqlite.hpp"

#include <array>
#include <charconv>
#include <cstdlib>
#include <thread>

#include <fmt/core.h>
#include <sqlite3.h>

namespace epd {
namespace {

// SQLite's own handler backs off to 100 ms, at which a busy neighbour can starve a process for good.
constexpr std::chrono::milliseconds busy_pause{2};
constexpr int busy_tries = 7500;

int wait_turn(void* /*context*/, int tries) {
    std::this_thread::sleep_for(busy_pause);
    return tries < busy_tries ? 1 : 0;
}

std::string remedy(int status) {
    switch (status) {
    case SQLITE_BUSY:
    case SQLITE_LOCKED:
        return "close the program that is keeping it locked";
    case SQLITE_FULL:
    case SQLITE_IOERR:
        return "check that its disk is sound and has free space";
    case SQLITE_CANTOPEN:
    case SQLITE_PERM:
    case SQLITE_READONLY:
        return "check the permissions of the file and its folder, or name another with --ledger";
    default:
        return "check that --ledger names the right file; keep a damaged one, since it holds the serials "
               "used";
    }
}

std::string file_uri(const std::filesystem::path& path) {
    std::string uri = "file:";
    for (const char byte : path.string()) {
        uri += fmt::format("%{:02X}", low_byte(byte));
    }
    return uri;
}

struct Binder {
    sqlite3_stmt* statement;
    int index;

    int operator()(std::monostate /*null*/) const { return sqlite3_bind_null(statement, index); }
    int operator()(std::int64_t value) const { return sqlite3_bind_int64(statement, index, value); }
    int operator()(double value) const { return sqlite3_bind_double(statement, index, value); }
    int operator()(const std::string& value) const {
        return sqlite3_bind_text64(statement, index, value.data(), value.size(), nullptr, SQLITE_UTF8);
    }
    int operator()(const Bytes& value) const {
        return sqlite3_bind_blob64(statement, index, value.data(), value.size(), nullptr);
    }
};

/// Room for any number as text.
using Digits = std::array<char, 32>;

/// SQLite would write a number as text by itself, but more slowly.
template <typename... Number>
std::string_view written_in(Digits& digits, Number... number) {
    return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), number...).ptr};
}

Row::Cell cell_of(sqlite3_stmt* statement, int column, Digits& digits) {
    // As in SQLite's own text. A line database holds numbers rounded so, and equal limits must stay equal.
    constexpr int significant_digits = 15;
    switch (sqlite3_column_type(statement, column)) {
    case SQLITE_NULL:
        return std::nullopt;
    case SQLITE_INTEGER:
        return written_in(digits, sqlite3_column_int64(statement, column));
    case SQLITE_FLOAT:
        return written_in(digits, sqlite3_column_double(statement, column), std::chars_format::general,
                          significant_digits);
    default:
        const auto* data = static_cast<const char*>(sqlite3_column_blob(statement, column));
        return std::string_view(data, static_cast<std::size_t>(sqlite3_column_bytes(statement, column)));
    }
}

}  // namespace

Error ledger_error(const std::filesystem::path& path, std::string_view problem, std::string hint) {
    return {Outcome::station_error, Cause::ledger, fmt::format("ledger {}: {}", path.string(), problem),
            std::move(hint)};
}

void wait_for_ledger(const std::filesystem::path& path, const std::function<bool()>& succeeds) {
    const auto deadline = std::chrono::steady_clock::now() + busy_pause * busy_tries;
    while (!succeeds()) {
        if (std::chrono::steady_clock::now() > deadline) {
            throw ledger_error(path, sqlite3_errstr(SQLITE_BUSY), remedy(SQLITE_BUSY));
        }
        std::this_thread::sleep_for(busy_pause);
    }
}

void Sqlite::Close::operator()(sqlite3* connection) const {
    sqlite3_close(connection);
}

void Sqlite::Close::operator()(sqlite3_stmt* statement) const {
    sqlite3_finalize(statement);
}

Sqlite::Sqlite(std::filesystem::path path, Mode mode) : path_(std::move(path)) {
    std::string name = path_;
    int flags = SQLITE_OPEN_READWRITE;
    if (mode == Mode::create) {
        flags |= SQLITE_OPEN_CREATE;
    } else if (mode == Mode::archive || mode == Mode::guest) {
        name = file_uri(path_) + (mode == Mode::archive ? "?immutable=1" : "?readonly_shm=1");
        flags = SQLITE_OPEN_READONLY | SQLITE_OPEN_URI;
    } else if (mode == Mode::scratch) {
        name = "";
    }
    sqlite3* opened = nullptr;
    const int status = sqlite3_open_v2(name.c_str(), &opened, flags | SQLITE_OPEN_NOMUTEX, nullptr);
    connection_.reset(opened);
    check(status);
    check(sqlite3_busy_handler(opened, wait_turn, nullptr));
}

void Sqlite::each(const std::string& sql, const Parameters& parameters, const Visitor& visit) {
    sqlite3_stmt* statement = prepared(sql);
    const auto rewind = [](sqlite3_stmt* used) {
        sqlite3_reset(used);
        sqlite3_clear_bindings(used);
    };
    const std::unique_ptr<sqlite3_stmt, decltype(rewind)> in_use(statement, rewind);
    bind(statement, parameters);

    std::vector<Row::Cell> cells;
    std::vector<Digits> digits;
    int status = SQLITE_OK;
    while ((status = sqlite3_step(statement)) == SQLITE_ROW) {
        const auto columns = static_cast<std::size_t>(sqlite3_column_count(statement));
        cells.resize(columns);
        digits.resize(columns);
        for (std::size_t column = 0; column < columns; ++column) {
            cells[column] = cell_of(statement, static_cast<int>(column), digits[column]);
        }
        Row row(cells);
        visit(row);
    }
    check(status);
}

void Sqlite::roll_back() noexcept {
    // This fails only where SQLite has rolled back by itself, as it does on a full disk.
    sqlite3_exec(connection_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
}

void Sqlite::script(const std::string& sql) {
    check(sqlite3_exec(connection_.get(), sql.c_str(), nullptr, nullptr, nullptr));
}

void Sqlite::use_write_ahead_log() {
    // Two processes that switch at once would deadlock, so SQLite fails one without asking the busy handler.
    int status = SQLITE_OK;
    wait_for_ledger(path_, [&] {
        status = sqlite3_exec(connection_.get(), "PRAGMA journal_mode = WAL", nullptr, nullptr, nullptr);
        return status != SQLITE_BUSY;
    });
    check(status);
}

void Sqlite::copy_from(const Sqlite& source) {
    sqlite3_backup* backup = sqlite3_backup_init(connection_.get(), "main", source.connection_.get(), "main");
    check(backup == nullptr ? SQLITE_ERROR : SQLITE_OK);
    const int copied = sqlite3_backup_step(backup, -1);
    check(sqlite3_backup_finish(backup));
    check(copied);
}

sqlite3_stmt* Sqlite::prepared(const std::string& sql) {
    auto& statement = statements_[sql];
    if (!statement) {
        sqlite3_stmt* made = nullptr;
        check(sqlite3_prepare_v2(connection_.get(), sql.c_str(), -1, &made, nullptr));
        statement.reset(made);
    }
    return statement.get();
}

void Sqlite::bind(sqlite3_stmt* statement, const Parameters& parameters) {
    // To SQLite "$2" is a name, numbered by where it first appears.
    for (int index = 1; index <= sqlite3_bind_parameter_count(statement); ++index) {
        const std::size_t number =
            std::strtoul(sqlite3_bind_parameter_name(statement, index) + 1, nullptr, 10);
        check(std::visit(Binder{statement, index}, parameters.at(number - 1).value));
    }
}

void Sqlite::check(int status) const {
    if (status != SQLITE_OK && status != SQLITE_DONE) {
        throw ledger_error(path_, sqlite3_errmsg(connection_.get()), remedy(status));
    }
}

}  // namespace epd
