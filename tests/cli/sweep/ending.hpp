#pragma once

#include <string>
#include <vector>

#include "core/records/ledger/sqlite.hpp"
#include "tests/cli/sweep/scenario.hpp"

namespace epd::sweep {

struct LedgerBurn {
    std::string field;
    std::string result;
    /// The contents before, wanted and read back, and whether it was settled.
    std::string details;

    auto operator<=>(const LedgerBurn&) const = default;
};

[[nodiscard]] std::unique_ptr<Sqlite> open_ledger(const test::Rig& rig);

/// All that a run left behind.
struct Ending {
    Ending(test::Rig& rig, test::Finished how);
    /// With the rig's ledger already open, which saves reading its schema.
    Ending(test::Rig& rig, test::Finished how, Sqlite& ledger);

    /// For a failure's message.
    [[nodiscard]] std::string describe() const;

    test::Finished finished;
    Otp otp;
    bench::Results bench;
    /// Of the ledger's last attempt. The outcome is empty if that was never finished.
    std::string outcome;
    std::string cause;
    std::vector<LedgerBurn> burns;
};

/// Runs the scenario's command, with `extra` after it, on a copy of the module, adapter and ledger of `rig`.
[[nodiscard]] Ending rerun(const Scenario& scenario, test::Rig& rig, const test::Words& extra = {});

}  // namespace epd::sweep
