#pragma once

#include <variant>

#include "core/otp/history.hpp"
#include "core/records/ledger/ledger.hpp"
#include "core/station/id_template.hpp"

namespace epd {

/// Where a job's user IDs come from.
struct IdSource {
    /// A template, or a list whose entries are numbered from 1 as its serials.
    std::variant<std::vector<Bytes>, IdTemplate> form;
    /// Names the serials in the ledger. Jobs with the same one never repeat each other's.
    std::string sequence;
    std::int64_t first = 1;
    std::optional<std::int64_t> last;

    [[nodiscard]] bool uses_serial() const;
    [[nodiscard]] bool uses_label() const;
    [[nodiscard]] IdRequest request(const std::string& label, UtcTime now) const;

    /// The ID that a unit is to end up with: the one that this job already gave it, the one whose burn was
    /// cut short on it, or a new one, reserved in `entry`. Sets the attempt's serial. An ID that is someone
    /// else's, or could be either of the first two, is a refused Error.
    [[nodiscard]] Bytes assign(const History& history, const LedgerReader& ledger, LedgerEntry& entry,
                               Attempt& attempt) const;
};

}  // namespace epd
