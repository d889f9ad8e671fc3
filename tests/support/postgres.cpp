#include "tests/support/postgres.hpp"

#include <csignal>
#include <cstdlib>
#include <sstream>
#include <thread>

#include <fmt/core.h>
#include <unistd.h>

#include "core/records/postgres/postgres.hpp"

namespace epd::test {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

// PostgreSQL refuses to run as root.
constexpr unsigned nobody = 65534;

/// Debian keeps the server's programs off the PATH.
std::string server_program(const std::string& name) {
    std::string found = name;
    std::error_code absent;
    for (const auto& version : fs::directory_iterator("/usr/lib/postgresql", absent)) {
        if (const fs::path program = version.path() / "bin" / name;
            fs::exists(version.path() / "bin/initdb") && (found == name || program.string() > found)) {
            found = program;
        }
    }
    return found;
}

void hand_over(const fs::path& folder) {
    if (::geteuid() == 0 &&
        run({.arguments = {"chown", "-R", fmt::format("{0}:{0}", nobody), folder}}).exit_code != 0) {
        throw std::runtime_error("cannot hand over " + folder.string());
    }
}

}  // namespace

PostgresServer::PostgresServer() {
    for (const char* name : {"PGHOSTADDR", "PGPORT", "PGSERVICE", "PGOPTIONS", "PGPASSWORD"}) {
        ::unsetenv(name);
    }
    make_cluster();
    folder_.write("data/pg_hba.conf",
                  fmt::format("local all {} scram-sha-256\nlocal all all trust\n", password_role));
    start();
}

void PostgresServer::make_cluster() {
    // initdb takes longer than most of the tests, so the first one keeps a copy of its work for the others.
    const std::string initdb = server_program("initdb");
    const fs::path kept = EPDFLASH_BLANK_CLUSTER + sha256(Bytes(initdb.begin(), initdb.end())).substr(0, 8);
    const bool reuse = fs::exists(kept);
    if (reuse) {
        fs::copy(kept, folder_ / "data", fs::copy_options::recursive);
    }
    hand_over(folder_.path());
    if (reuse) {
        return;
    }
    const Finished made = run(as_owner("initdb", {"--username=station", "--auth=trust", "--encoding=UTF8",
                                                  "--no-locale", "--no-sync", "--wal-segsize=1"}));
    if (made.exit_code != 0) {
        throw std::runtime_error("initdb failed; is the postgresql package installed? " + made.err);
    }
    const fs::path draft = fmt::format("{}.{}", kept.string(), ::getpid());
    std::error_code failure;
    fs::copy(folder_ / "data", draft, fs::copy_options::recursive, failure);
    if (!failure) {
        fs::rename(draft, kept, failure);  // fails if another test was quicker
    }
    fs::remove_all(draft, failure);
}

PostgresServer::~PostgresServer() {
    try {
        stop();
    } catch (const std::exception&) {
        server_.reset();  // kills it
    }
}

Launch PostgresServer::as_owner(const std::string& program, const std::vector<std::string>& arguments) const {
    Launch launch{.arguments = {"setpriv", "--pdeathsig=QUIT"}, .folder = folder_.path()};
    auto& words = launch.arguments;
    if (::geteuid() == 0) {
        words.insert(words.end(), {fmt::format("--reuid={}", nobody), fmt::format("--regid={}", nobody),
                                   "--clear-groups"});
    }
    words.insert(words.end(), {server_program(program), "-D", folder_ / "data"});
    words.insert(words.end(), arguments.begin(), arguments.end());
    return launch;
}

std::string PostgresServer::url(const std::string& database, const std::string& login) const {
    return fmt::format("postgresql://{}@/{}?host={}", login, database, folder_.path().string());
}

void PostgresServer::start() {
    server_.emplace(as_owner(
        "postgres", {"-k", folder_.path(), "--listen_addresses=", "--fsync=off", "--shared_buffers=16MB",
                     "--autovacuum=off", "--wal_level=minimal", "--max_wal_senders=0",
                     "--max_logical_replication_workers=0", "--dynamic_shared_memory_type=mmap"}));
    const auto deadline = std::chrono::steady_clock::now() + 120s;
    for (;;) {
        try {
            query("SELECT 1");
            return;
        } catch (const Error&) {
            if (std::chrono::steady_clock::now() > deadline) {
                server_->send(SIGQUIT);
                throw std::runtime_error("the server did not start: " + server_->wait().err);
            }
            std::this_thread::sleep_for(50ms);
        }
    }
}

std::string PostgresServer::start_pooler() {
    const std::string place = folder_.path();
    folder_.write(
        "pooler.ini",
        fmt::format("[databases]\n* = host={0} user=station\n[pgbouncer]\nunix_socket_dir = {0}\n"
                    "listen_port = 6432\nauth_type = any\npool_mode = transaction\ndefault_pool_size = 2\n"
                    "server_reset_query_always = 1\n",
                    place));
    hand_over(folder_ / "pooler.ini");
    Launch launch = as_owner("", {});
    launch.arguments.resize(launch.arguments.size() - 3);
    launch.arguments.insert(launch.arguments.end(), {"/usr/sbin/pgbouncer", "pooler.ini"});
    pooler_.emplace(launch);
    for (const auto deadline = std::chrono::steady_clock::now() + 30s;
         pooler_->err().find("process up") == std::string::npos;) {
        if (std::chrono::steady_clock::now() > deadline) {
            throw std::runtime_error("pgbouncer did not start: " + pooler_->err());
        }
        std::this_thread::sleep_for(10ms);
    }
    return url() + "&port=6432";
}

void PostgresServer::stop() {
    thaw();
    if (server_) {
        server_->send(SIGQUIT);
        static_cast<void>(server_->wait());
        server_.reset();
    }
}

void PostgresServer::freeze() {
    std::istringstream sessions(query("SELECT pid FROM pg_stat_activity WHERE pid <> pg_backend_pid()"));
    server_->send(SIGSTOP);
    for (int pid = 0; sessions >> pid;) {
        ::kill(pid, SIGSTOP);
        frozen_.push_back(pid);
    }
}

void PostgresServer::thaw() {
    for (const int pid : frozen_) {
        ::kill(pid, SIGCONT);
    }
    frozen_.clear();
    if (server_) {
        server_->send(SIGCONT);
    }
}

std::string PostgresServer::query(const std::string& sql, const std::string& database) const {
    std::string text;
    const char* separator = "";
    Postgres connection(LineAddress(url(database)), {60s, 60s});
    connection.script("SET search_path = epdflash; SET TimeZone = 'UTC'");
    connection.each(sql, {}, [&](Row& row) {
        for (const Parameter& cell : row.rest()) {
            const auto* value = std::get_if<std::string>(&cell.value);
            text.append(separator).append(value != nullptr ? *value : "");
            separator = "|";
        }
        separator = "\n";
    });
    return text;
}

}  // namespace epd::test
