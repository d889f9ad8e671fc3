#pragma once

#include "core/records/postgres/line_sync.hpp"
#include "tests/core/records/samples.hpp"
#include "tests/support/files.hpp"
#include "tests/support/postgres.hpp"

namespace epd::test {

/// A private server, and a folder for the ledgers of its stations.
struct Line {
    PostgresServer server;
    TempDir folder;
    LineOptions options{.url = server.url(), .block_size = 10, .timeout = std::chrono::seconds(60)};

    /// One run of a station that programs `units`. Returns the last serial.
    std::int64_t run(const std::string& station, int units = 1) const {
        Ledger ledger(folder / station);
        LineSync sync(ledger, options);
        std::int64_t serial = 0;
        for (int unit = 0; unit < units; ++unit) {
            serial = program(ledger, sample_attempt("", station));
        }
        static_cast<void>(sync.flush());
        return serial;
    }

    std::int64_t run_without_link(const std::string& station) const {
        Ledger ledger(folder / station);
        return program(ledger, sample_attempt("", station));
    }
};

}  // namespace epd::test
