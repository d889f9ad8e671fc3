#pragma once

#include <variant>

#include "core/otp/history.hpp"
#include "core/otp/id_template.hpp"
#include "core/records/ledger/ledger.hpp"
#include "core/sequences/operator_console.hpp"

namespace epd {

/// Where a job's user IDs come from.
struct IdSource {
    /// A template, or a list whose entries are numbered from 1 as its serials.
    std::variant<std::vector<Bytes>, IdTemplate> form;
    /// Names the serials in the ledger. Jobs with the same one never repeat each other's.
    std::string sequence;
    std::int64_t first = 1;
    std::optional<std::int64_t> last;
    /// When the run began, once `check_clock` has accepted that.
    std::optional<UtcTime> run_began;

    /// If the ID has a date, a clock that cannot be right is a station Error, now and for each unit.
    void check_clock(UtcTime now, std::optional<UtcTime> released, std::optional<UtcTime> last_record);

    [[nodiscard]] bool uses_serial() const;
    [[nodiscard]] bool uses_label() const;
    [[nodiscard]] IdRequest request(const std::string& label, UtcTime now) const;

    /// The ID that a unit is to end up with: the one that this job already gave it, the one whose burn was
    /// cut short on it, or a new one. An ID of its own is reserved in `entry`. Sets the attempt's serial. An
    /// ID that is someone else's, or could be either of the first two, is a refused Error.
    [[nodiscard]] Bytes assign(const History& history, LedgerEntry& entry, OperatorConsole& console,
                               Attempt& attempt) const;
};

}  // namespace epd
