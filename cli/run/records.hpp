#pragma once

#include <memory>
#include <optional>

#include "cli/global_options.hpp"
#include "cli/reply.hpp"
#include "cli/run/command.hpp"
#include "core/records/postgres/line_sync.hpp"
#include "core/station/job.hpp"

namespace epd::cli {

/// Where a run is recorded: the ledger, and the line database if there is one. A dry run only looks things
/// up.
class RunRecords {
public:
    /// Throws if the ledger cannot be written, or the job needs serials and none can be leased.
    RunRecords(const RunCommand& command, const GlobalOptions& globals, const RunContext& context,
               const Job& job, Reply& reply);

    [[nodiscard]] const LedgerReader& reader() const { return ledger_ ? *ledger_ : *reader_; }
    [[nodiscard]] std::unique_ptr<LedgerEntry> begin(const Attempt& attempt);

    /// Says how the line database stands; `at_end`, after uploading what is left.
    void report_line(Reply& reply, bool at_end);

private:
    std::optional<LedgerReader> reader_;
    std::optional<Ledger> ledger_;
    std::optional<LineSync> line_;
};

}  // namespace epd::cli
