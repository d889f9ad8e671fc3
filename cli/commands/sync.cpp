#include "cli/commands/all.hpp"
#include "cli/jig.hpp"
#include "core/records/postgres/line_address.hpp"
#include "core/records/postgres/line_sync.hpp"

namespace epd::cli {
namespace {

void synchronise(const Arguments& arguments, Reply& reply) {
    // Checked before a ledger is made for nothing.
    const auto address = arguments.parsed("line-db", [](const std::string& url) { return LineAddress(url); });
    if (!address) {
        throw invalid("there is no line database to sync with", "name it with --line-db or EPDFLASH_LINE_DB");
    }
    Ledger ledger = ledger_to_write(arguments, reply);
    LineSync sync(ledger, {.url = address->secret_url(),
                           .station = arguments.text("station").value_or(""),
                           .rejoin = arguments.has("rejoin")});
    const LineStatus first = sync.status();
    const LineStatus status = first.problem ? first : sync.flush();

    reply.add({"uploaded", status.uploaded, "Records uploaded", std::to_string(status.uploaded)});
    reply.add({"pending", status.pending, "Still waiting", std::to_string(status.pending)});
    for (const std::string& warning : status.warnings) {
        reply.warn(warning);
    }
    if (status.problem) {
        throw Error(*status.problem);
    }
}

}  // namespace

Command sync_command() {
    return {.name = "sync",
            .summary = "Join the line database and upload the records that it lacks",
            .examples = {"sync --line-db \"$EPDFLASH_LINE_DB\""},
            .options = {{"rejoin", "",
                         "accept a database that was replaced or restored, and upload everything again"}},
            .run = synchronise};
}

}  // namespace epd::cli
