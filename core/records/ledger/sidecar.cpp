#include "core/records/ledger/sidecar.hpp"

#include <system_error>

#include "core/records/ledger/sqlite.hpp"

namespace epd {
namespace {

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

void Sidecar::hold(std::int64_t attempt) const {
    on_sidecar(path_, [&] { file_.hold(attempt); });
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
