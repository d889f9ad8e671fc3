#include "cli/run/records.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "cli/jig.hpp"

namespace epd::cli {

RunRecords::RunRecords(const RunCommand& command, const GlobalOptions& globals, const RunContext& context,
                       const Job& job, Reply& reply) {
    LineOptions options{
        .url = globals.line_db.get().value_or(""), .station = context.station, .impatient = true};
    options.block_size = command.lease.get().value_or(options.block_size);
    if (reply.dry_run) {
        reader_.emplace(ledger_from(globals));
    } else {
        ledger_ = ledger_to_write(globals, reply);
    }
    if (ledger_ && globals.line_db.given()) {
        line_.emplace(*ledger_, options);
    }
    if (!job.ids || !job.ids->uses_serial()) {
        return;
    }
    if (line_) {
        line_->prepare(job.ids->request("", {}), context.simulated);
    } else if (reader().is_unchecked_copy(context.simulated)) {
        reply.warn(
            fmt::format("the ledger {} is a copy, or has moved to another disk or computer, and it gives out "
                        "the same serials as "
                        "its original; if both are in use, stop and part them: join both to a line database "
                        "with --line-db, or "
                        "give each job its own first_serial and last_serial. Once they are parted, or if "
                        "this is the only one "
                        "in use, 'epdflash report --accept-copy' ends this warning",
                        reader().path().string()));
    }
}

std::unique_ptr<LedgerEntry> RunRecords::begin(const Attempt& attempt) {
    return ledger_ ? ledger_->begin(attempt) : reader_->rehearse(attempt);
}

void RunRecords::report_line(Reply& reply, bool at_end) {
    if (!line_) {
        return;
    }
    const LineStatus status = at_end ? line_->flush() : line_->status();
    for (const std::string& warning : status.warnings) {
        reply.warn(warning);
    }
    if (status.problem) {
        reply.warn(
            fmt::format("{}; the records wait in the ledger for 'epdflash sync'", status.problem->what()));
    }
    reply.result()["pending_uploads"] = status.pending;
}

}  // namespace epd::cli
