// `sync`, which uploads the station's records to the line database.

#include "cli/commands/all.hpp"
#include "cli/jig.hpp"
#include "core/records/postgres/line_address.hpp"
#include "core/records/postgres/line_sync.hpp"

namespace epd::cli {
namespace {

struct SyncCommand : Command {
    SyncCommand()
        : Command({.name = "sync",
                   .summary = "Join the line database and upload the records that it lacks",
                   .examples = {"sync --line-db \"$EPDFLASH_LINE_DB\""}}) {}

    FlagOption rejoin{*this, "rejoin",
                      "accept a database that was replaced or restored, and upload everything again"};

    void run(const GlobalOptions& globals, Reply& reply) const override {
        // Checked before a ledger is made for nothing.
        const auto address = globals.line_db.parsed([](const std::string& url) { return LineAddress(url); });
        if (!address) {
            throw invalid("there is no line database to sync with",
                          "name it with --line-db or EPDFLASH_LINE_DB");
        }
        Ledger ledger = ledger_to_write(globals, reply);
        LineSync sync(ledger, {.url = address->secret_url(),
                               .station = globals.station.get().value_or(""),
                               .rejoin = rejoin.given()});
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
};

}  // namespace

std::unique_ptr<Command> sync_command() {
    return std::make_unique<SyncCommand>();
}

}  // namespace epd::cli
