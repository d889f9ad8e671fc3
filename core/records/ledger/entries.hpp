#pragma once

#include "core/records/ledger/ledger.hpp"

namespace epd {

[[nodiscard]] std::unique_ptr<LedgerEntry> recording_entry(std::shared_ptr<LedgerFile> file,
                                                           std::shared_ptr<LineHooks> line,
                                                           const Attempt& attempt);

[[nodiscard]] std::unique_ptr<LedgerEntry> rehearsing_entry(std::shared_ptr<LedgerFile> file,
                                                            const Attempt& attempt);

}  // namespace epd
