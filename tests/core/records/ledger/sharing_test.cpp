// One ledger, used by several processes and users.

#include <csignal>
#include <set>
#include <thread>

#include "core/records/ledger/ledger_lock_file.hpp"
#include "core/records/ledger/sqlite.hpp"
#include "tests/core/records/ledger/child.hpp"
#include "tests/core/records/samples.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace epd::test {
namespace {

/// Root becomes another user. Anyone else is a guest of a file that they cannot write.
void become_guest() {
    constexpr uid_t other_user = 65534;
    if (::geteuid() == 0 && ::setuid(other_user) != 0) {
        ::_exit(2);
    }
}

std::set<Path> files_in(const Path& folder) {
    return {std::filesystem::directory_iterator(folder), {}};
}

}  // namespace

TEST_CASE("another user reads every record and leaves no file behind") {
    using std::filesystem::perms;
    const std::string station = each_of({"stopped", "running", "killed"});
    CAPTURE(station);
    TempDir folder;
    const Path path = folder / "ledger";
    const pid_t writer = in_child([&] {
        Ledger ledger(path);
        program(ledger);
        program(ledger);
        if (station != "stopped") {
            static_cast<void>(::raise(station == "running" ? SIGSTOP : SIGKILL));
        }
    });
    siginfo_t change{};
    ::waitid(P_PID, static_cast<id_t>(writer), &change, WEXITED | WSTOPPED | WNOWAIT);
    std::filesystem::permissions(folder.path(), perms::all);
    std::filesystem::permissions(path, perms::owner_read | perms::group_read | perms::others_read);
    const std::set<Path> before = files_in(folder.path());

    CHECK(status_of(in_child([&] {
              become_guest();
              ::_exit(records_of({.ledger = path}).size() == 2 ? 0 : 1);
          })) == 0);
    CHECK(files_in(folder.path()) == before);
    ::kill(writer, SIGCONT);
    CHECK(status_of(writer) == (station == "killed" ? -SIGKILL : 0));
}

TEST_CASE("a guest is told when the file changed under its reading") {
    TempDir folder;
    const Path path = folder / "ledger";
    { const Ledger made(path); }
    using std::filesystem::perms;
    std::filesystem::permissions(folder.path(), perms::all);
    CHECK(status_of(in_child([&] {
              become_guest();
              const Path copy = folder / "copy";
              std::filesystem::copy_file(path, copy);
              std::filesystem::permissions(copy, perms::owner_read);
              const LedgerReader reader(copy);
              std::filesystem::last_write_time(
                  copy, std::filesystem::last_write_time(copy) + std::chrono::seconds(1));
              static_cast<void>(reader.units_in_doubt(false));
          })) == 3);
}

TEST_CASE("no write begins while another process has the turn", "[threads]") {
    TempDir folder;
    const Path path = folder / "ledger";
    Ledger ledger(path);
    const LedgerLockFile other(path, true);
    std::optional<LedgerLockFile::Turn> turn(std::in_place, other);
    std::jthread writer([&] { record(ledger, sample_attempt()); });
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
    Sqlite reader(path, Sqlite::Mode::existing);
    CHECK(reader.integer("SELECT count(*) FROM attempts") == 0);
    turn.reset();
    writer.join();
    CHECK(reader.integer("SELECT count(*) FROM attempts") == 1);
}

}  // namespace epd::test
