#pragma once

#include <compare>
#include <optional>
#include <string>

#include "core/records/database.hpp"
#include "core/records/ledger/ledger.hpp"

// Choosing the next serial. Each function runs within the caller's turn on the ledger.

namespace epd {

struct SerialRange {
    SerialRange(const IdRequest& request, bool is_simulated);
    auto operator<=>(const SerialRange&) const = default;

    bool simulated;
    std::string sequence;
    std::int64_t first;
    std::int64_t last;

    /// As $1 to $4, in the order above.
    [[nodiscard]] Parameters parameters() const { return {simulated, sequence, first, last}; }
};

/// Whether any unit has had this ID, or has been meant to. Its serial is then skipped.
[[nodiscard]] bool is_taken(Database& ledger, bool simulated, const std::string& user_id);

[[nodiscard]] Error serials_used_up(const SerialRange& range);

/// Whether the ledger has given up counting by itself. For simulated serials, which harm nobody, that is only
/// once it has leased some.
[[nodiscard]] bool depends_on_line(Database& ledger, bool simulated);

/// The first free ID after the highest serial of the range that the ledger at `path`, or the marks beside it,
/// know of.
[[nodiscard]] IssuedId next_counted(Database& ledger, const std::filesystem::path& path,
                                    const SerialRange& range, const IdRequest& request);

/// The first free ID among the leased serials, if any.
[[nodiscard]] std::optional<IssuedId> next_leased(Database& ledger, const SerialRange& range,
                                                  const IdRequest& request);

/// Uses up the range's leased serials as far as `serial`.
void spend_leases(Database& ledger, const SerialRange& range, std::int64_t serial);

/// The serials that are left in them are never used.
void give_up_leases(Database& ledger);

[[nodiscard]] std::int64_t leased_serials_left(Database& ledger, const SerialRange& range);

}  // namespace epd
