#include "core/records/postgres/postgres.hpp"

#include <array>
#include <future>
#include <thread>

#include <fmt/core.h>

#include "core/records/postgres/libpq.hpp"
#include "core/system/descriptor.hpp"

namespace epd {
namespace {

using std::chrono::steady_clock;

// Lets the server's own timeout come first, since its message says more.
constexpr std::chrono::seconds grace{1};

constexpr std::chrono::milliseconds cancel_poll{10};

class Waiting {
public:
    explicit Waiting(PostgresWatch& watch) : watch_(watch) { watch_.waiting_since = steady_clock::now(); }
    Waiting(const Waiting&) = delete;
    Waiting& operator=(const Waiting&) = delete;
    ~Waiting() { watch_.waiting_since = PostgresWatch::Time::max(); }

private:
    PostgresWatch& watch_;
};

struct ParameterToText {
    std::optional<std::string> operator()(std::monostate /*null*/) const { return std::nullopt; }
    std::optional<std::string> operator()(const Bytes& bytes) const { return "\\x" + to_hex(bytes); }
    std::optional<std::string> operator()(const auto& value) const { return fmt::format("{}", value); }
};

}  // namespace

void Postgres::Close::operator()(pg_conn* connection) const {
    libpq().PQfinish(connection);
}

void Postgres::Close::operator()(pg_result* result) const {
    libpq().PQclear(result);
}

Postgres::Postgres(LineAddress address, PostgresTimeouts timeouts, std::shared_ptr<PostgresWatch> watch)
    : address_(std::move(address)), timeouts_(timeouts), watch_(std::move(watch)) {
    connect();
    if (libpq().PQstatus(connection_.get()) != CONNECTION_OK ||
        libpq().PQsetnonblocking(connection_.get(), 1) != 0) {
        fail(libpq().PQerrorMessage(connection_.get()));
    }
    libpq().PQsetNoticeProcessor(
        connection_.get(), [](void* /*context*/, const char* /*notice*/) {}, nullptr);
}

/// Only libpq's blocking call goes on to the next host after a timeout, so it gets a thread that can be left
/// behind.
void Postgres::connect() {
    const Libpq& library = libpq();
    std::packaged_task task([&library, url = address_.secret_url(),
                             seconds = std::to_string(timeouts_.connect.count())] {
        // The URL overrides what comes before it, and not what comes after.
        const std::array<const char*, 5> keywords{"connect_timeout", "fallback_application_name", "dbname",
                                                  "client_encoding", nullptr};
        const std::array<const char*, 5> values{seconds.c_str(), "epdflash", url.c_str(), "UTF8", nullptr};
        return std::unique_ptr<pg_conn, Close>(library.PQconnectdbParams(keywords.data(), values.data(), 1));
    });
    auto connected = task.get_future();
    std::thread thread(std::move(task));
    const Waiting waiting(*watch_);
    while (connected.wait_for(cancel_poll) != std::future_status::ready) {
        if (watch_->cancelled) {
            thread.detach();
            fail("no answer");
        }
    }
    thread.join();
    connection_ = connected.get();
}

void Postgres::each(const std::string& sql, const Parameters& parameters, const Visitor& visit) {
    if (sql.starts_with("BEGIN")) {
        // The idle timeout frees the line from a station that froze while it held a lock.
        script(fmt::format(
            "{0}{1}; SET LOCAL statement_timeout = {2}; SET LOCAL idle_in_transaction_session_timeout = {2}; "
            "SET LOCAL search_path = epdflash; SET LOCAL synchronous_commit = on; SET LOCAL TimeZone = "
            "'UTC'; "
            "SET LOCAL DateStyle = 'ISO'",
            sql, sql == "BEGIN" ? " ISOLATION LEVEL READ COMMITTED" : "",
            std::chrono::milliseconds(timeouts_.statement).count()));
        return;
    }
    std::vector<std::optional<std::string>> texts(parameters.size());
    std::vector<const char*> values(parameters.size());
    for (std::size_t index = 0; index < parameters.size(); ++index) {
        texts[index] = std::visit(ParameterToText{}, parameters[index].value);
        values[index] = texts[index] ? texts[index]->c_str() : nullptr;
    }
    const Result result =
        receive(libpq().PQsendQueryParams(connection_.get(), sql.c_str(), static_cast<int>(values.size()),
                                          nullptr, values.data(), nullptr, nullptr, 0));
    std::vector<Row::Cell> cells;
    for (int line = 0; line < libpq().PQntuples(result.get()); ++line) {
        cells.clear();
        for (int column = 0; column < libpq().PQnfields(result.get()); ++column) {
            const bool null = libpq().PQgetisnull(result.get(), line, column) != 0;
            cells.push_back(null ? Row::Cell() : libpq().PQgetvalue(result.get(), line, column));
        }
        Row row(cells);
        visit(row);
    }
}

void Postgres::stream(const std::string& sql, const Parameters& parameters, const Visitor& visit) {
    run("DECLARE streamed NO SCROLL CURSOR FOR " + sql, parameters);
    for (bool more = true; more;) {
        more = false;
        each("FETCH 1000 FROM streamed", {}, [&](Row& row) {
            more = true;
            visit(row);
        });
    }
    run("CLOSE streamed");
}

void Postgres::roll_back() noexcept {
    // The server rolls back when the connection goes, and nothing has to be waited for.
    connection_.reset();
}

void Postgres::script(const std::string& sql) {
    static_cast<void>(receive(libpq().PQsendQuery(connection_.get(), sql.c_str())));
}

Postgres::Result Postgres::receive(int sent) {
    if (sent == 0) {
        fail(libpq().PQerrorMessage(connection_.get()));
    }
    const auto deadline = steady_clock::now() + timeouts_.statement + grace;
    const Waiting waiting(*watch_);
    Result last;
    for (;;) {
        while (libpq().PQisBusy(connection_.get()) != 0) {
            await(deadline);
        }
        Result next(libpq().PQgetResult(connection_.get()));
        if (!next) {
            watch_->has_answered = true;
            return last;
        }
        if (const auto status = libpq().PQresultStatus(next.get());
            status != PGRES_TUPLES_OK && status != PGRES_COMMAND_OK) {
            const char* primary = libpq().PQresultErrorField(next.get(), PG_DIAG_MESSAGE_PRIMARY);
            fail(primary != nullptr ? primary : libpq().PQresultErrorMessage(next.get()));
        }
        last = std::move(next);
    }
}

void Postgres::await(steady_clock::time_point deadline) {
    const auto remaining = std::chrono::ceil<std::chrono::milliseconds>(deadline - steady_clock::now());
    if (remaining.count() <= 0) {
        fail(fmt::format("no answer in {} s", (timeouts_.statement + grace).count()));
    }
    if (watch_->cancelled) {
        fail("no answer");
    }
    const int unsent = libpq().PQflush(connection_.get());
    // Flushing may have read the answer.
    if (unsent >= 0 && libpq().PQisBusy(connection_.get()) != 0) {
        await_descriptor(libpq().PQsocket(connection_.get()),
                         unsent > 0 ? Readiness::to_read_or_write : Readiness::to_read,
                         std::min(remaining, cancel_poll));
    }
    if (unsent < 0 || libpq().PQconsumeInput(connection_.get()) == 0) {
        fail(libpq().PQerrorMessage(connection_.get()));
    }
}

void Postgres::fail(std::string_view message) {
    const std::string shown = LineAddress::censor(message);
    connection_.reset();
    throw Error(Outcome::station_error, Cause::line_db, "line database: " + shown,
                "check the server, the network, and the address and rights of --line-db");
}

}  // namespace epd
