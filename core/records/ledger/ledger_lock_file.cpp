#include "core/records/ledger/ledger_lock_file.hpp"

#include <system_error>

#include "core/records/ledger/sqlite.hpp"

namespace epd {
namespace {

// Attempts are numbered from 1.
constexpr std::int64_t turn_byte = 0;

template <typename Action>
auto on_lock_file(const Path& path, Action action) {
    try {
        return action();
    } catch (const std::system_error& error) {
        throw ledger_error(path, error.code().message(),
                           "keep the ledger in a writable folder on a local disk with free space");
    }
}

}  // namespace

LedgerLockFile::LedgerLockFile(Path ledger, bool create)
    : path_(std::move(ledger += "-live")),
      file_(on_lock_file(path_, [&] { return LockFile(path_, create); })) {}

LedgerLockFile::Turn::Turn(const LedgerLockFile& lock_file) : lock_file_(lock_file) {
    wait_for_ledger(lock_file.path_, [&] {
        return on_lock_file(lock_file.path_,
                            [&] { return lock_file.file_.try_hold(turn_byte, LockFile::Sharing::alone); });
    });
}

LedgerLockFile::Turn::~Turn() {
    lock_file_.file_.release(turn_byte);
}

void LedgerLockFile::hold(std::int64_t attempt) const {
    wait_for_ledger(path_, [&] {
        return on_lock_file(path_, [&] { return file_.try_hold(attempt, LockFile::Sharing::shared); });
    });
}

bool LedgerLockFile::is_held(std::int64_t attempt) const {
    return on_lock_file(path_, [&] { return file_.is_held(attempt); });
}

std::int64_t LedgerLockFile::mark() const {
    return file_.number().value_or(0);
}

void LedgerLockFile::set_mark(std::int64_t mark) const {
    on_lock_file(path_, [&] { file_.set_number(mark); });
}

}  // namespace epd
