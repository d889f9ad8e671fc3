#include "core/records/ledger/sidecar.hpp"

#include <system_error>

#include "core/records/ledger/sqlite.hpp"

namespace epd {
namespace {

// Attempts are numbered from 1.
constexpr std::int64_t turn_byte = 0;

template <typename Action>
auto on_sidecar(const Path& path, Action action) {
    try {
        return action();
    } catch (const std::system_error& error) {
        throw ledger_error(path, error.code().message(),
                           "keep the ledger in a writable folder on a local disk with free space");
    }
}

}  // namespace

Sidecar::Sidecar(Path ledger, bool create)
    : path_(std::move(ledger += "-live")),
      file_(on_sidecar(path_, [&] { return LockFile(path_, create); })) {}

Sidecar::Turn::Turn(const Sidecar& sidecar) : sidecar_(sidecar) {
    wait_for_ledger(sidecar.path_, [&] {
        return on_sidecar(sidecar.path_,
                          [&] { return sidecar.file_.try_hold(turn_byte, LockFile::Sharing::alone); });
    });
}

Sidecar::Turn::~Turn() {
    sidecar_.file_.release(turn_byte);
}

void Sidecar::hold(std::int64_t attempt) const {
    wait_for_ledger(path_, [&] {
        return on_sidecar(path_, [&] { return file_.try_hold(attempt, LockFile::Sharing::shared); });
    });
}

bool Sidecar::is_held(std::int64_t attempt) const {
    return on_sidecar(path_, [&] { return file_.is_held(attempt); });
}

std::int64_t Sidecar::mark() const {
    return file_.number().value_or(0);
}

void Sidecar::set_mark(std::int64_t mark) const {
    on_sidecar(path_, [&] { file_.set_number(mark); });
}

}  // namespace epd
